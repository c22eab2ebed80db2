package org.sphaera.weights;

import java.io.Serializable;

/**
 * Which sources may have a say in the instrument: those that fit about as well as most do.
 *
 * @param limit the largest excess noise of a primary, over its formal AL error
 * @param typicalExcess the median of that ratio at the last update; infinite before the first.
 *     While the attitude is poor every source has excess noise, and the limit gives way to this.
 */
public record PrimarySelection(double limit, double typicalExcess) implements Serializable {
  private static final double TIMES_TYPICAL = 3;
  private static final double MAX_OUTLIER_SHARE = 0.25;

  /** A source that has lost its place so often stays out, or it could flip for ever. */
  private static final int MAX_DEMOTIONS = 3;

  boolean admits(double excess, double outlierShare, int demotions) {
    return excess <= Math.max(limit, TIMES_TYPICAL * typicalExcess)
        && outlierShare <= MAX_OUTLIER_SHARE
        && demotions < MAX_DEMOTIONS;
  }

  /** Whether the fixed limit applies, so that a demotion is held against a source. */
  boolean steady() {
    return TIMES_TYPICAL * typicalExcess <= limit;
  }
}
