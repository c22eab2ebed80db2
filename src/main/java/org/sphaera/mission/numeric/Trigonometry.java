package org.sphaera.mission.numeric;

import java.util.stream.IntStream;

/**
 * Circular functions for every measurement of a pass. Like StrictMath's they give the same bits on
 * any machine, but several times faster, and only to 1e-13.
 */
public final class Trigonometry {
  /** Up to here an angle keeps its digits when it is reduced. */
  private static final double LARGEST = 200;

  private static final int STEPS = 16;
  private static final double[] ARC_TANGENTS =
      IntStream.rangeClosed(0, STEPS)
          .mapToDouble(n -> StrictMath.atan((double) n / STEPS))
          .toArray();

  private Trigonometry() {}

  public static double sin(double x) {
    if (!(Math.abs(x) < LARGEST)) {
      return StrictMath.sin(x);
    }
    double halfTurns = Math.rint(x * (1 / Math.PI));
    return (1 - 2 * ((int) halfTurns & 1)) * series(x - halfTurns * Math.PI);
  }

  public static double cos(double x) {
    return Math.abs(x) < LARGEST ? sin(x + Math.PI / 2) : StrictMath.cos(x);
  }

  /** For a point other than the origin. */
  public static double atan2(double y, double x) {
    boolean steep = Math.abs(y) > Math.abs(x);
    double tangent = Math.abs(steep ? x / y : y / x);
    int step = (int) (tangent * STEPS + 0.5);
    // The tangent of the way from the nearest tabulated angle, which is under 1/32.
    double t = (STEPS * tangent - step) / (STEPS + tangent * step);
    double s = t * t;
    double angle = ARC_TANGENTS[step] + t - t * s * (1.0 / 3 - s * (0.2 - s * (1.0 / 7)));
    angle = steep ? Math.PI / 2 - angle : angle;
    return Math.copySign(x < 0 ? Math.PI - angle : angle, y);
  }

  /** Taylor's, for the sine within a quarter of a turn. */
  private static double series(double x) {
    double s = x * x;
    double high =
        1.0 / 39_916_800
            - s
                * (1 / 6_227_020_800.0
                    - s * (1 / 1_307_674_368_000.0 - s * (1 / 355_687_428_096_000.0)));
    return x
        - x * s * (1.0 / 6 - s * (1.0 / 120 - s * (1.0 / 5040 - s * (1.0 / 362_880 - s * high))));
  }
}
