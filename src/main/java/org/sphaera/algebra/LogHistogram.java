package org.sphaera.algebra;

/** Counts of magnitudes from 1e-12 to 1e12 in bins of 12%, kept inside a larger array of sums. */
public final class LogHistogram {
  private static final int PER_DECADE = 20;
  private static final int DECADES = 24;
  public static final int BINS = PER_DECADE * DECADES;

  private LogHistogram() {}

  public static int bin(double value) {
    double position = (StrictMath.log10(Math.abs(value)) + DECADES / 2.0) * PER_DECADE;
    return Math.max(0, Math.min(BINS - 1, (int) position));
  }

  /** A quantile, interpolated within its bin; 0 if it is in the lowest bin or there is no count. */
  public static double quantile(double[] counts, int offset, double level) {
    double total = 0;
    for (int bin = 0; bin < BINS; bin++) {
      total += counts[offset + bin];
    }
    double wanted = level * total;
    for (int bin = 0; bin < BINS; bin++) {
      double count = counts[offset + bin];
      if (count >= wanted) {
        return bin == 0
            ? 0
            : StrictMath.pow(10, (bin + wanted / count) / PER_DECADE - DECADES / 2.0);
      }
      wanted -= count;
    }
    return 0;
  }
}
