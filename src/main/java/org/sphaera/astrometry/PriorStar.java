package org.sphaera.astrometry;

/**
 * A star of an earlier catalogue, with the uncertainty of its five parameters at its own epoch.
 *
 * @param covariance 5 by 5, by rows, in uas and uas/yr, in the order ra*, dec, parallax, pmra,
 *     pmdec. A prior's is positive definite; in a catalogue that is only compared, a variance is 0
 *     for a parameter without an error, and NaN for one that is missing
 */
public record PriorStar(Star star, double[] covariance) {
  public double variance(int parameter) {
    return covariance[(Astrometry.PARAMETERS + 1) * parameter];
  }

  /** Whether it has a proper motion, and so can be carried to another epoch. */
  public boolean moves() {
    return !Double.isNaN(variance(3) + variance(4));
  }

  /** For a parallax that was held, and is no measurement. */
  public PriorStar withoutParallax() {
    double[] other = covariance.clone();
    other[(Astrometry.PARAMETERS + 1) * Astrometry.PARALLAX] = Double.NaN;
    return new PriorStar(star, other);
  }
}
