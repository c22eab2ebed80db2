package org.sphaera.mission;

import java.util.Arrays;

/** Rising times, cut into runs that share a cell of a uniform grid. Refilled for each source. */
public final class TimeSegments {
  public int count;

  /** The cell of each run. */
  public int[] cell = new int[64];

  /** Run n has the times from {@code first[n]} up to {@code first[n + 1]}. */
  public int[] first = new int[65];

  /**
   * Finds the runs in the grid whose cell 0 starts at {@code origin}, and writes where each time
   * lies in its cell, on a scale from {@code low} to 1.
   */
  public void cut(long[] time, int times, long origin, long length, double low, double[] place) {
    double scale = (1 - low) / (double) length;
    count = 0;
    long start = 0;
    long end = Long.MIN_VALUE;
    for (int i = 0; i < times; i++) {
      long t = time[i];
      if (t >= end || t < start) {
        if (count == cell.length) {
          cell = Arrays.copyOf(cell, 2 * count);
          first = Arrays.copyOf(first, 2 * count + 1);
        }
        long index = (t - origin) / length;
        start = origin + index * length;
        end = start + length;
        cell[count] = (int) index;
        first[count++] = i;
      }
      place[i] = (double) (t - start) * scale + low;
    }
    first[count] = times;
  }
}
