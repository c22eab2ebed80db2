package org.sphaera.scheme;

/** When CG may use the cheap operator, and when an exact pass must renew it. */
final class Renewals {
  /** At best the operator is good to a few parts in 1e4, which is this much in rho. */
  private static final double DEEPEST_FALL = 1e-7;

  /** An exact rho so many times the predicted one shows that the cheap steps went on too long. */
  static final double SURPRISE = 4;

  /** A sound run needs 15 to 35 cheap steps for that fall. No longer one goes unchecked. */
  private static final int LONGEST_RUN = 50;

  /** Rho is not monotonic, but this far above its least the cheap steps are running away. */
  private static final double RUNAWAY = 1e3;

  private boolean cheap;
  private double leastRho;
  private int steps;
  private double renewedRho;
  private double fall = DEEPEST_FALL;

  Renewals(boolean cheap) {
    this.cheap = cheap;
  }

  /** CG begins at an exact pass with this rho. */
  void begin(double rho) {
    renewedRho = rho;
    leastRho = rho;
    steps = 0;
  }

  boolean cheap() {
    return cheap;
  }

  /** Takes note of a step that arrived at this rho, and tells whether an exact pass must follow. */
  boolean due(double rho) {
    leastRho = Math.min(leastRho, rho);
    return cheap && (rho < fall * renewedRho || rho > RUNAWAY * leastRho || ++steps >= LONGEST_RUN);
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
