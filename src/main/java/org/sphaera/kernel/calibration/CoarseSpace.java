package org.sphaera.kernel.calibration;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.frame.FrameRotator;

/**
 * The few columns G that the preconditioner solves jointly with the attitude: the effects' {@link
 * Effects#modes modes}; then the six rotations of all sources, if priors fix the frame; and last a
 * parallax that all sources share.
 *
 * <p>The attitude can nearly cancel each of these, or some sum of them. An iteration that updates
 * the blocks one by one crawls along such a valley. So a second level corrects the update w:
 *
 * <pre>
 *   V = [-inverse(N_a) A'W G; I]             the {@link CoarseBasis}
 *   E = G'W G - G'W A inverse(N_a) A'W G     the coarse matrix
 *   w = w + V inverse(E) V' r
 * </pre>
 *
 * <p>The columns of the sources have neither residual nor update here; the sources' own fit
 * supplies those. V and E change only with the weights, so they cost no pass.
 *
 * @param modes how many the effects have
 * @param frame whether the rotations are among the columns
 */
public record CoarseSpace(int modes, boolean frame) {

  /** The number of columns, which may be none. */
  public int columns() {
    return modes == 0 && !frame ? 0 : modes + (frame ? FrameRotator.SIZE : 0) + 1;
  }

  /** Solves the first {@code used} of the coarse equations; NaN if E is not positive definite. */
  public static double[] solve(double[] matrix, int columns, int used, double[] rightHandSide) {
    if (used == 0) {
      return new double[columns];
    }
    DMatrixRMaj part =
        CommonOps_DDRM.extract(DMatrixRMaj.wrap(columns, columns, matrix), 0, used, 0, used);
    for (int j = 0; j < used; j++) {
      // A column that nothing measures is all zeros, and gets no amplitude.
      part.set(j, j, part.get(j, j) == 0 ? 1 : part.get(j, j));
    }
    DMatrixRMaj solution = new DMatrixRMaj(used, 1);
    if (!CommonOps_DDRM.solveSPD(
        part, DMatrixRMaj.wrap(used, 1, Arrays.copyOf(rightHandSide, used)), solution)) {
      solution.fill(Double.NaN);
    }
    return Arrays.copyOf(solution.data, columns);
  }
}
