package org.sphaera.mission.numeric;

/**
 * Sines and cosines at steps of 1/1024 rad. A measured angle is compared with a computed direction
 * through the nearest entry and a short series, which is faster than an arc tangent and keeps every
 * digit of the small difference.
 */
public final class AngleTable {
  private static final int PER_RADIAN = 1024;
  private static final int ZERO = 4 * PER_RADIAN;
  private static final double[] COS_SIN = new double[2 * (2 * ZERO + 1)];

  static {
    for (int entry = 0; entry <= 2 * ZERO; entry++) {
      COS_SIN[2 * entry] = StrictMath.cos(angle(entry));
      COS_SIN[2 * entry + 1] = StrictMath.sin(angle(entry));
    }
  }

  private AngleTable() {}

  /** The cosine of an angle of at most 4 rad either way, good to 1e-10. */
  public static double cos(double angle) {
    int entry = nearest(angle);
    double rest = angle - angle(entry);
    return cosAt(entry) * (1 - rest * rest / 2) - sinAt(entry) * rest;
  }

  /** Likewise the sine. */
  public static double sin(double angle) {
    int entry = nearest(angle);
    double rest = angle - angle(entry);
    return sinAt(entry) * (1 - rest * rest / 2) + cosAt(entry) * rest;
  }

  /** The entry nearest to an angle of at most 4 rad either way. */
  public static int nearest(double angle) {
    return (int) (angle * PER_RADIAN + (ZERO + 0.5));
  }

  public static double angle(int entry) {
    return (entry - ZERO) * (1.0 / PER_RADIAN);
  }

  public static double cosAt(int entry) {
    return COS_SIN[2 * entry];
  }

  public static double sinAt(int entry) {
    return COS_SIN[2 * entry + 1];
  }

  /** atan2(y, x), quick where the result is small. */
  public static double smallAngle(double y, double x) {
    if (Math.abs(y) > 0.004 * x) {
      return StrictMath.atan2(y, x);
    }
    double t = y / x;
    return t - t * t * t * (1.0 / 3 - t * t * 0.2);
  }
}
