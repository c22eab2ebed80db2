package org.sphaera.scheme;

/**
 * What is still to come of a series whose terms each are a share q of the one before: q / (1 - q)
 * times the last. The share is taken from the last two terms, but kept within bounds.
 */
public record GeometricTail(double leastRatio, double largestRatio) {
  /** NaN if a term is. */
  public double after(double before, double last) {
    double ratio = Math.max(leastRatio, Math.min(largestRatio, last / before));
    return last == 0 ? 0 : last * ratio / (1 - ratio);
  }
}
