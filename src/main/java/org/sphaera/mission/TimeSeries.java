package org.sphaera.mission;

import java.util.Arrays;

/**
 * A quantity that was measured over the mission. It is linear between its samples.
 *
 * @param times rising, in ns of TCB
 */
public record TimeSeries(long[] times, double[] values) {

  /** NaN before the first sample and after the last. */
  public double at(long time) {
    int found = Arrays.binarySearch(times, time);
    int next = -found - 1;
    if (found >= 0) {
      return values[found];
    } else if (next == 0 || next == times.length) {
      return Double.NaN;
    }
    double share = (double) (time - times[next - 1]) / (double) (times[next] - times[next - 1]);
    return values[next - 1] + share * (values[next] - values[next - 1]);
  }
}
