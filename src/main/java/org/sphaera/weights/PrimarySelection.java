package org.sphaera.weights;

import java.io.Serializable;
import org.sphaera.kernel.prior.SourcePrior;

/**
 * Which sources may have a say in the instrument: those that fit about as well as most do.
 *
 * @param limit the largest excess noise of a primary over its formal AL error, unless more than
 *     that is ordinary
 * @param conflict the largest chi-square of a primary against an earlier catalogue
 */
public record PrimarySelection(double limit, NoiseLevel level, double conflict)
    implements Serializable {
  private static final double MAX_OUTLIER_SHARE = 0.25;

  /**
   * A bright primary pulls the attitude its way, and so hides up to two fifths of its excess noise.
   * One that has more than this share of the limit is therefore left out once, and judged from
   * outside.
   */
  private static final double UNTRIED = 0.6;

  /** A source that has lost its place so often stays out, or it could flip for ever. */
  static final int MAX_DEMOTIONS = 3;

  /** The selection of a run whose sources mostly agree with any earlier catalogue. */
  public PrimarySelection(double limit, NoiseLevel level) {
    this(limit, level, SourcePrior.CONFLICT);
  }

  boolean admits(double excess, double outlierShare, int demotions) {
    double allowed = Math.max(demotions == 0 ? UNTRIED * limit : limit, level.ordinaryExcess());
    return (level.provisional() || excess <= allowed)
        && outlierShare <= MAX_OUTLIER_SHARE
        && demotions < MAX_DEMOTIONS;
  }
}
