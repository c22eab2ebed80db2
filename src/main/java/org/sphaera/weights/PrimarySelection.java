package org.sphaera.weights;

import java.io.Serializable;

/**
 * Which sources may have a say in the instrument: those that fit about as well as most do.
 *
 * @param limit the largest excess noise of a primary over its formal AL error, unless more than
 *     that is ordinary
 */
public record PrimarySelection(double limit, NoiseLevel level) implements Serializable {
  private static final double MAX_OUTLIER_SHARE = 0.25;

  /** A source that has lost its place so often stays out, or it could flip for ever. */
  private static final int MAX_DEMOTIONS = 3;

  boolean admits(double excess, double outlierShare, int demotions) {
    return excess <= Math.max(limit, level.ordinaryExcess())
        && outlierShare <= MAX_OUTLIER_SHARE
        && demotions < MAX_DEMOTIONS;
  }
}
