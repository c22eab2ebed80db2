package org.sphaera.weights;

import java.io.Serializable;

/**
 * How well the sources fitted at the last weight update, and what follows for the next.
 *
 * <p>While the attitude is still poor, every source has an excess noise that says more about its
 * neighbourhood than about itself. Taken at face value it would give some regions far more weight
 * than others, which slows any scheme, and would leave no source fit to be a primary.
 *
 * @param typicalExcess the median ratio of excess noise to formal AL error; infinite at the start
 * @param falling whether that ratio was clearly below the one before
 */
public record NoiseLevel(double typicalExcess, boolean falling) implements Serializable {
  /** Before the first update. */
  public static final NoiseLevel UNKNOWN = new NoiseLevel(Double.POSITIVE_INFINITY, true);

  /** A source counts as ordinary up to so many times the typical excess. */
  private static final double ORDINARY = 3;

  /** Below this typical excess, the contrasts between sources are too mild to slow a scheme. */
  private static final double ROUGH = 3;

  /** The level after an update that found this typical excess. */
  public NoiseLevel next(double excess) {
    return new NoiseLevel(excess, excess < 0.95 * typicalExcess);
  }

  /**
   * Whether the excess noise is still mostly the solution's own error, so that weights are rough.
   */
  public boolean provisional() {
    return falling && typicalExcess > ROUGH;
  }

  double ordinaryExcess() {
    return ORDINARY * typicalExcess;
  }

  /** The least excess, over the formal AL error, that weights assume: it keeps them even. */
  double leastExcess() {
    return provisional() && Double.isFinite(typicalExcess) ? ordinaryExcess() : 0;
  }
}
