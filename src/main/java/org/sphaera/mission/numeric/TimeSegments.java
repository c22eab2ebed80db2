package org.sphaera.mission.numeric;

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
    reserve(times);
    // This divides by multiplying. The quotient is right or one too small, which the carry mends.
    long reciprocal = 2 * (Long.MAX_VALUE / length);
    count = 0;
    for (int i = 0; i != times; count++) {
      long elapsed = time[i] - origin;
      long index = Math.multiplyHigh(elapsed, reciprocal);
      index -= (length - 1 - (elapsed - index * length)) >> 63;
      long start = origin + index * length;
      cell[count] = (int) index;
      first[count] = i;
      do {
        place[i] = toDouble(time[i] - start) * scale + low;
      } while (++i != times && time[i] >= start && time[i] - start < length);
    }
    first[count] = times;
  }

  /** Finds the runs, given the cell of each time. */
  public void group(int[] cellOf, int times) {
    reserve(times);
    int runs = 0;
    int previous = -1;
    for (int i = 0; i < times; i++) {
      cell[runs] = cellOf[i];
      first[runs] = i;
      runs += ((cellOf[i] - previous) | (previous - cellOf[i])) >>> 31;
      previous = cellOf[i];
    }
    count = runs;
    first[count] = times;
  }

  private void reserve(int times) {
    if (cell.length <= times) {
      cell = new int[2 * times + 1];
      first = cell.clone();
    }
  }

  /**
   * A cast of a count that is not negative. Java 17's own makes each turn of a loop wait for the
   * last; here the count becomes the mantissa of 2^52, which is then taken off.
   */
  private static double toDouble(long count) {
    return count < 1L << 52
        ? Double.longBitsToDouble(count | Double.doubleToRawLongBits(0x1p52)) - 0x1p52
        : (double) count;
  }
}
