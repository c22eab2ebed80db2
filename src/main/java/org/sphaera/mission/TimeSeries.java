package org.sphaera.mission;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.function.Consumer;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.mission.SeriesReader;

/**
 * A quantity that was measured over the mission. It is linear between its samples.
 *
 * @param times rising, in ns of TCB
 */
public record TimeSeries(long[] times, double[] values) {
  /** Reads the table of the series with this name. */
  public static TimeSeries read(
      String name, Path file, ReadOptions options, Consumer<String> notes) {
    SortedMap<Long, Double> samples = SeriesReader.read(name, file, options, notes);
    return new TimeSeries(
        samples.keySet().stream().mapToLong(t -> t).toArray(),
        samples.values().stream().mapToDouble(v -> v).toArray());
  }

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
