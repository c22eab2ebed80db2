package org.sphaera.kernel.attitude;

import java.util.BitSet;

/**
 * Weak pseudo-observations that keep the attitude block regular where stars are few.
 *
 * <p>The second differences of the correction are zero to within an arcsecond, which leaves the
 * frame free. These rows join active knots only, so a gap splits the spline into independent
 * segments. A far weaker right-hand side towards the reference holds idle knots and very short
 * segments.
 */
public final class AttitudePrior {
  public static final double CURVATURE_ERROR_UAS = 1e6;
  public static final double SIZE_ERROR_UAS = 6e7;

  private static final double CURVATURE_WEIGHT = 1 / (CURVATURE_ERROR_UAS * CURVATURE_ERROR_UAS);
  private static final double SIZE_WEIGHT = 1 / (SIZE_ERROR_UAS * SIZE_ERROR_UAS);
  private static final double[] STENCIL = {1, -2, 1};

  /** Where xx, yy and zz lie in a block. */
  private static final int[] DIAGONAL = {0, 3, 5};

  private AttitudePrior() {}

  /** Whether the second difference that begins at this knot is a row. */
  public static boolean joins(BitSet active, int knot) {
    return active.get(knot) && active.get(knot + 1) && active.get(knot + 2);
  }

  static void addNormals(BitSet active, double[] normals) {
    for (int knot = 0; knot < normals.length / AttitudeBlock.PER_KNOT; knot++) {
      addBlock(normals, knot, 0, SIZE_WEIGHT);
      if (joins(active, knot)) {
        for (int j = 0; j < STENCIL.length; j++) {
          for (int k = j; k < STENCIL.length; k++) {
            addBlock(normals, knot + j, k - j, CURVATURE_WEIGHT * STENCIL[j] * STENCIL[k]);
          }
        }
      }
    }
  }

  /**
   * Adds the rows' right-hand side at x; returns their share of Q for the knots {@code from} up to
   * {@code to}.
   */
  static double addResidual(BitSet active, double[] x, double[] residual, int from, int to) {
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

  private static void addBlock(double[] normals, int knot, int distance, double weight) {
    for (int element : DIAGONAL) {
      normals[AttitudeBlock.PER_KNOT * knot + AttitudeBlock.BLOCK * distance + element] += weight;
    }
  }
}
