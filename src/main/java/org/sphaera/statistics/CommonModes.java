package org.sphaera.statistics;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.kernel.frame.FrameRotator;

/**
 * Errors that all sources share: the six rotations, and one parallax. With G their pattern in a
 * source's five parameters and V their covariance, they add G V G' to the source's covariance.
 */
public final class CommonModes {
  public static final int SIZE = FrameRotator.SIZE + 1;

  /** The place of the parallax. */
  public static final int OFFSET = FrameRotator.SIZE;

  private CommonModes() {}

  /** G, 5 x 7. */
  public static DMatrixRMaj pattern(Triad triad) {
    DMatrixRMaj g = new DMatrixRMaj(Astrometry.PARAMETERS, SIZE);
    for (int j = 0; j < Astrometry.PARAMETERS; j++) {
      double[] unit = new double[Astrometry.PARAMETERS];
      unit[j] = 1;
      System.arraycopy(
          FrameRotator.project(triad, unit, 0), 0, g.data, SIZE * j, FrameRotator.SIZE);
    }
    g.set(Astrometry.PARALLAX, OFFSET, 1);
    return g;
  }

  /** G V G', by rows. */
  public static double[] covariance(Triad triad, double[] modes) {
    DMatrixRMaj g = pattern(triad);
    return CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(g, DMatrixRMaj.wrap(SIZE, SIZE, modes), null), g, null)
        .data;
  }

  /**
   * The part of V that the sources' own errors do not explain: V - inverse(D), without its negative
   * directions, where D is the sum of G' inverse(C) G. Zero if the sources are too few to tell.
   */
  public static double[] beyond(double[] modes, DMatrixRMaj independent) {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(true);
    if (!cholesky.decompose(independent.copy())) {
      return new double[SIZE * SIZE];
    }
    // With D = L L', the independent errors are the unit matrix in L'V L.
    DMatrixRMaj root = cholesky.getT(null);
    DMatrixRMaj scaled =
        CommonOps_DDRM.mult(
            CommonOps_DDRM.multTransA(root, DMatrixRMaj.wrap(SIZE, SIZE, modes), null), root, null);
    EigenDecomposition_F64<DMatrixRMaj> axes = DecompositionFactory_DDRM.eig(SIZE, true, true);
    DMatrixRMaj excess = new DMatrixRMaj(SIZE, SIZE);
    if (CommonOps_DDRM.invert(root) && axes.decompose(scaled)) {
      for (int i = 0; i < SIZE; i++) {
        DMatrixRMaj axis = CommonOps_DDRM.multTransA(root, axes.getEigenVector(i), null);
        CommonOps_DDRM.multAddTransB(
            Math.max(0, axes.getEigenvalue(i).real - 1), axis, axis, excess);
      }
    }
    return excess.data;
  }
}
