package org.sphaera.weights;

import org.sphaera.kernel.LogHistogram;

/**
 * What a weight update did.
 *
 * @param change the relative RMS change of the weights, leaving out a factor common to all
 * @param flips the sources that became primary or ceased to be
 * @param typicalExcess the median source's excess noise over its formal AL error
 * @param provisional see {@link NoiseLevel#provisional}
 */
public record WeightChange(double change, long flips, double typicalExcess, boolean provisional) {
  // The sums that shards add up.
  static final int OLD_SQUARED = 0;
  static final int NEW_SQUARED = 1;
  static final int PRODUCT = 2;
  static final int FLIPS = 3;
  static final int HISTOGRAM = 4;
  public static final int SUMS = HISTOGRAM + LogHistogram.BINS;

  /** Whether these are proper weights, under which every source kept its rank. */
  public boolean decided() {
    return flips == 0 && !provisional;
  }

  public static WeightChange of(double[] sums, boolean provisional) {
    double cosSquared = sums[PRODUCT] / sums[OLD_SQUARED] * (sums[PRODUCT] / sums[NEW_SQUARED]);
    return new WeightChange(
        Math.sqrt(Math.max(0, 1 - cosSquared)),
        (long) sums[FLIPS],
        LogHistogram.quantile(sums, HISTOGRAM, 0.5),
        provisional);
  }
}
