package org.sphaera.scheme;

/** When CG may use the cheap operator, and when an exact pass must renew it. */
final class Renewals {
  /** At best the operator is good to a few parts in 1e4, which is this much in rho. */
  private static final double DEEPEST_FALL = 1e-7;

  /** An exact rho so many times the predicted one shows that the cheap steps went on too long. */
  static final double SURPRISE = 4;

  private boolean cheap;
  private double renewedRho;
  private double fall = DEEPEST_FALL;

  Renewals(boolean cheap) {
    this.cheap = cheap;
  }

  /** CG begins at an exact pass with this rho. */
  void begin(double rho) {
    renewedRho = rho;
  }

  boolean cheap() {
    return cheap;
  }

  boolean due(double rho) {
    return cheap && rho < fall * renewedRho;
  }

  /** Learns how good the operator is. One that has led nowhere is given up for exact passes. */
  void renewed(double predictedRho, double exactRho) {
    fall =
        exactRho > SURPRISE * predictedRho
            ? Math.max(DEEPEST_FALL, exactRho / renewedRho / SURPRISE)
            : fall;
    cheap &= exactRho < renewedRho;
    renewedRho = exactRho;
  }
}
