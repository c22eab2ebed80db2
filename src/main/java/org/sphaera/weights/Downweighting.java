package org.sphaera.weights;

/** The factor w(z) that takes weight from a measurement z standard deviations off. */
public final class Downweighting {
  /** A measurement whose factor is below this counts as an outlier: z above 4.83. */
  static final double OUTLIER = 0.2;

  // The cubic meets both of its neighbours with their values and slopes.
  private static final double SQUARE = 3 - 10 / (3 * Math.E);
  private static final double CUBE = 2 - 7 / (3 * Math.E);

  private Downweighting() {}

  public static double factor(double squaredZ) {
    if (squaredZ <= 4) {
      return 1;
    }
    double z = Math.sqrt(squaredZ);
    double t = z - 2;
    return z < 3 ? 1 - t * t * (SQUARE - CUBE * t) : StrictMath.exp(-z / 3);
  }
}
