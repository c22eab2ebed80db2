package org.sphaera.kernel.operator;

/**
 * The sums over one transit of a value t times the B-splines of its knots. They are taken in the
 * truncated powers of the position u that {@link LinearShifts} explains.
 */
final class TransitMoments {
  /** For each knot, six times the sum of t B(u). */
  final double[] steady = new double[TransitOperator.SPAN];

  /** Likewise of u t B(u). */
  final double[] turning = new double[TransitOperator.SPAN];

  // The sums of t, u t and u^2 t.
  double zeroth;
  double first;
  double second;

  /** Takes a transit's sums from loops that have just summed the moments. */
  void take(CcdLoops loops, int transit) {
    zeroth = loops.sum(transit, 0);
    first = loops.sum(transit, 1);
    second = loops.sum(transit, 2);
    double third = loops.sum(transit, 3);
    knotSums(zeroth, first, second, third, loops.sum(transit, 5), loops.sum(transit, 7), steady);
    knotSums(
        first,
        second,
        third,
        loops.sum(transit, 4),
        loops.sum(transit, 6),
        loops.sum(transit, 8),
        turning);
  }

  /** Turns the sums for the six truncated powers into six times those for the B-splines. */
  private static void knotSums(
      double m0, double m1, double m2, double m3, double m4, double m5, double[] out) {
    out[0] = m0 - m3 + 3 * (m2 - m1) + m4;
    out[1] = 4 * (m0 - m4) - 6 * m2 + 3 * m3 + m5;
    out[2] = m0 + 3 * (m1 + m2 - m3) + 6 * m4 - 4 * m5;
    out[3] = m3 - 4 * m4 + 6 * m5;
    out[4] = m4 - 4 * m5;
    out[5] = m5;
  }
}
