package org.sphaera.weights;

import java.io.Serializable;
import org.sphaera.algebra.LogHistogram;
import org.sphaera.algebra.Sums;

/** The sums behind a {@link WeightChange}. Each shard makes one, and they are added in order. */
public record WeightSums(double[] values) implements Serializable {
  private static final int OLD_SQUARED = 0;
  private static final int NEW_SQUARED = 1;
  private static final int PRODUCT = 2;
  private static final int FLIPS = 3;
  private static final int MEASUREMENTS = 4;
  private static final int OUTLIERS = 5;
  private static final int SOURCES = 6;
  private static final int MOVE_SQUARED = 7;
  private static final int INVERSE_VARIANCE = 8;
  private static final int EXCESS_HISTOGRAM = 9;
  private static final int PRIOR_HISTOGRAM = EXCESS_HISTOGRAM + LogHistogram.BINS;

  public WeightSums() {
    this(new double[PRIOR_HISTOGRAM + LogHistogram.BINS]);
  }

  public void add(WeightSums other) {
    Sums.add(other.values, values);
  }

  public long measurements() {
    return (long) values[MEASUREMENTS];
  }

  public long outliers() {
    return (long) values[OUTLIERS];
  }

  /** The median source's chi-square against an earlier catalogue; 0 without one. */
  public double medianPriorChi2() {
    return LogHistogram.quantile(values, PRIOR_HISTOGRAM, 0.5);
  }

  /** What the update did, if these are the sums of all shards. */
  public WeightChange change(boolean robust, boolean provisional) {
    double cosSquared =
        values[PRODUCT] / values[OLD_SQUARED] * (values[PRODUCT] / values[NEW_SQUARED]);
    return new WeightChange(
        robust ? Math.sqrt(Math.max(0, 1 - cosSquared)) : Double.NaN,
        (long) values[FLIPS],
        LogHistogram.quantile(values, EXCESS_HISTOGRAM, 0.5),
        provisional,
        Math.sqrt(values[MOVE_SQUARED] / values[SOURCES]),
        Math.sqrt(values[SOURCES] / values[INVERSE_VARIANCE]));
  }

  void addWeights(double oldSquared, double newSquared, double product) {
    values[OLD_SQUARED] += oldSquared;
    values[NEW_SQUARED] += newSquared;
    values[PRODUCT] += product;
  }

  void addMeasurements(int count, int outliers) {
    values[MEASUREMENTS] += count;
    values[OUTLIERS] += outliers;
  }

  /**
   * Adds a solved source: its excess noise over its AL error, and its parallax's move and variance.
   */
  void addSource(double excess, double moveUas, double variance) {
    values[SOURCES]++;
    values[MOVE_SQUARED] += moveUas * moveUas / variance;
    values[INVERSE_VARIANCE] += 1 / variance;
    values[EXCESS_HISTOGRAM + LogHistogram.bin(excess)]++;
  }

  void addPrior(double chi2) {
    values[PRIOR_HISTOGRAM + LogHistogram.bin(chi2)]++;
  }

  void addFlip() {
    values[FLIPS]++;
  }
}
