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
    if (cell.length <= times) {
      cell = new int[2 * times + 1];
      first = cell.clone();
    }
    // Where a run ends cannot be foreseen, so this loop has no branch, and divides by multiplying.
    // The quotient is then right or one too small, and the carry is 0 or -1 accordingly.
    long reciprocal = 2 * (Long.MAX_VALUE / length);
    int[] cells = cell;
    int[] firsts = first;
    int runs = 0;
    int previous = -1;
    for (int i = 0; i < times; i++) {
      long elapsed = time[i] - origin;
      long atLeast = Math.multiplyHigh(elapsed, reciprocal);
      long rest = elapsed - atLeast * length;
      long carry = (length - 1 - rest) >> 63;
      int index = (int) (atLeast - carry);
      place[i] = toDouble(rest - (length & carry)) * scale + low;
      cells[runs] = index;
      firsts[runs] = i;
      runs += ((index - previous) | (previous - index)) >>> 31;
      previous = index;
    }
    count = runs;
    first[count] = times;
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
