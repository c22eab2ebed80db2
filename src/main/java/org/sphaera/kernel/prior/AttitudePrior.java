package org.sphaera.kernel.prior;

import java.util.BitSet;

/**
 * Weak pseudo-observations that keep the attitude block regular where stars are few.
 *
 * <p>The second differences of the correction are zero to within an arcsecond, which leaves the
 * frame free. These rows join active knots only, so a gap splits the spline into independent
 * segments. A far weaker right-hand side towards the reference holds idle knots and very short
 * segments.
 */
public final class AttitudePrior implements KnotPrior {
  private static final double CURVATURE_ERROR_UAS = 1e6;
  private static final double SIZE_ERROR_UAS = 6e7;

  private static final double CURVATURE_WEIGHT = 1 / (CURVATURE_ERROR_UAS * CURVATURE_ERROR_UAS);
  private static final double SIZE_WEIGHT = 1 / (SIZE_ERROR_UAS * SIZE_ERROR_UAS);

  /** Whether the second difference that begins at this knot is a row. */
  private static boolean joins(BitSet active, int knot) {
    return active.get(knot) && active.get(knot + 1) && active.get(knot + 2);
  }

  @Override
  public void forEachRow(BitSet active, int knot, Row row) {
    for (int axis = 0; axis < 3; axis++) {
      double[] size = new double[3];
      size[axis] = 1 / SIZE_ERROR_UAS;
      row.accept(knot, size);
      if (joins(active, knot)) {
        double[] curvature = new double[9];
        curvature[axis] = 1 / CURVATURE_ERROR_UAS;
        curvature[3 + axis] = -2 / CURVATURE_ERROR_UAS;
        curvature[6 + axis] = 1 / CURVATURE_ERROR_UAS;
        row.accept(knot, curvature);
      }
    }
  }

  @Override
  public double addResidual(BitSet active, double[] x, double[] residual, int from, int to) {
    double squares = 0;
    for (int knot = 0; knot < residual.length / 3; knot++) {
      double weight = joins(active, knot) ? CURVATURE_WEIGHT : 0;
      double share = 0;
      for (int i = 3 * knot; i < 3 * knot + 3; i++) {
        residual[i] -= SIZE_WEIGHT * x[i];
        share += SIZE_WEIGHT * x[i] * x[i];
        if (weight > 0) {
          double curvature = x[i] - 2 * x[i + 3] + x[i + 6];
          residual[i] -= weight * curvature;
          residual[i + 3] += 2 * weight * curvature;
          residual[i + 6] -= weight * curvature;
          share += weight * curvature * curvature;
        }
      }
      squares += knot >= from && knot < to ? share : 0;
    }
    return squares;
  }
}
