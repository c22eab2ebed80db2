package org.sphaera.weights;

import java.io.Serializable;

/**
 * How well the sources fitted at the last weight update, and what follows for the next.
 *
 * <p>While the attitude is still poor, every source has an excess noise that says more about its
 * neighbourhood than about itself. Taken at face value it would give some regions far more weight
 * than others, which slows any scheme, and would leave no source fit to be a primary. A region
 * without primaries keeps its poor attitude, so its sources would never come back. The weights are
 * therefore provisional until the solution is near its end: even, and with every source in them.
 *
 * @param typicalExcess the median ratio of excess noise to formal AL error; infinite at the start
 * @param falling whether that ratio was clearly below the one before
 * @param provisional whether the weights still are
 */
public record NoiseLevel(double typicalExcess, boolean falling, boolean provisional)
    implements Serializable {
  /** Before the first update. */
  public static final NoiseLevel UNKNOWN = new NoiseLevel(Double.POSITIVE_INFINITY, true, true);

  /** A source counts as ordinary up to so many times the typical excess. */
  private static final double ORDINARY = 3;

  /** Below this typical excess, the contrasts between sources are too mild to slow a scheme. */
  private static final double ROUGH = 3;

  /** The level after an update that found this typical excess. */
  public NoiseLevel next(double excess) {
    return new NoiseLevel(excess, excess < 0.95 * typicalExcess, provisional);
  }

  /** Whether the excess noise itself shows that it is still mostly the solution's own error. */
  public boolean rough() {
    return falling && typicalExcess > ROUGH;
  }

  /** This level, once the sources are taken at face value. */
  public NoiseLevel decided() {
    return new NoiseLevel(typicalExcess, falling, false);
  }

  double ordinaryExcess() {
    return ORDINARY * typicalExcess;
  }

  /** The least excess, over the formal AL error, that weights assume: it keeps them even. */
  double leastExcess() {
    return provisional && Double.isFinite(typicalExcess) ? ordinaryExcess() : 0;
  }
}
