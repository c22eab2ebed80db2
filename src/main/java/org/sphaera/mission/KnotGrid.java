package org.sphaera.mission;

import org.sphaera.astrometry.Vec3;

/**
 * The uniform cubic B-spline of the attitude correction. An instant in interval k depends on the
 * coefficients, or "knots", k to k + 3.
 *
 * @param origin the start of interval 0
 * @param spacing ns
 */
public record KnotGrid(long origin, long spacing, int intervals) {
  /** The number of knots that an instant depends on. */
  public static final int ORDER = 4;

  /**
   * The grid over a span. Its knots lie at multiples of the spacing, so they stay where they are
   * when a later cycle has a longer span.
   */
  public static KnotGrid covering(Interval span, long spacing) {
    long first = Math.floorDiv(span.start(), spacing);
    long last = Math.floorDiv(span.end() - 1, spacing);
    return new KnotGrid(first * spacing, spacing, Math.toIntExact(last - first + 1));
  }

  public int knots() {
    return intervals + ORDER - 1;
  }

  /** The interval of an instant; the grid's end belongs to the last. */
  public int interval(long time) {
    return Math.min(intervals - 1, (int) ((time - origin) / spacing));
  }

  /** How far through the given interval an instant is, from 0 to 1. */
  private double fraction(long time, int interval) {
    return (double) (time - origin - interval * spacing) * (1.0 / (double) spacing);
  }

  /** The instant where a knot's B-spline peaks. A linear function has its values there as knots. */
  public long peak(int knot) {
    return origin + (knot - 1) * spacing;
  }

  /** A spline of three values a knot, at an instant; beyond the grid, at its nearer end. */
  public Vec3 evaluate(double[] knots, long time) {
    long inside = Math.max(origin, Math.min(time, origin + intervals * spacing));
    int interval = interval(inside);
    double[] basis = new double[ORDER];
    basis(fraction(inside, interval), basis, 0);
    Vec3 sum = Vec3.ZERO;
    for (int j = 0, at = 3 * interval; j < ORDER; j++, at += 3) {
      sum = sum.plus(new Vec3(knots[at], knots[at + 1], knots[at + 2]).times(basis[j]));
    }
    return sum;
  }

  /** The first of the four B-splines at a fraction of an interval; the last is its mirror image. */
  public static double outer(double u) {
    double v = 1 - u;
    return v * v * v * (1.0 / 6);
  }

  /** The second; the third is its mirror image. */
  public static double inner(double u) {
    return 2.0 / 3 + u * u * (0.5 * u - 1);
  }

  /** Writes all four. */
  public static void basis(double u, double[] out, int offset) {
    out[offset] = outer(u);
    out[offset + 1] = inner(u);
    out[offset + 2] = inner(1 - u);
    out[offset + 3] = outer(1 - u);
  }
}
