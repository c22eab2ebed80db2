package org.sphaera.scheme;

/** When CG may use the cheap operator, and when an exact pass must renew it. */
final class Renewals {
  /** At best the operator is good to a few parts in 1e4, which is this much in rho. */
  private static final double DEEPEST_FALL = 1e-7;

  /** An exact rho so many times the predicted one shows that the cheap steps went on too long. */
  static final double SURPRISE = 4;

  /** A sound run needs 6 to 30 steps for that fall. No longer one goes unchecked. */
  private static final int LONGEST_RUN = 50;

  private boolean cheap;

  private int steps;
  private double renewedRho;
  private double fall = DEEPEST_FALL;

  Renewals(boolean cheap) {
    this.cheap = cheap;
  }

  /** CG begins at an exact pass with this rho. */
  void begin(double rho) {
    renewedRho = rho;

    steps = 0;
  }

  boolean cheap() {
    return cheap;
  }

  /** Takes note of a step that arrived at this rho, and tells whether an exact pass must follow. */
  boolean due(double rho) {
    // Rho is not monotonic, but so far above its start the cheap steps are running away.
    return ++steps >= LONGEST_RUN
        || (cheap && (rho < fall * renewedRho || rho * Math.sqrt(fall) > renewedRho));
  }

  /**
   * Whether the operator's own error is a small part of what is left after rho has fallen by this
   * factor.
   */
  boolean reaches(double factor) {
    return cheap && factor > SURPRISE * SURPRISE * fall;
  }

  /** Likewise at this rho, which cheap steps have come to. */
  boolean trusts(double rho) {
    return reaches(rho / renewedRho);
  }

  /** Learns how good the operator is. One that has led nowhere is given up for exact passes. */
  void renewed(double predictedRho, double exactRho) {
    fall =
        exactRho > SURPRISE * predictedRho
            ? Math.max(DEEPEST_FALL, exactRho / renewedRho / SURPRISE)
            : fall;
    cheap &= exactRho < renewedRho;
    begin(exactRho);
  }
}
