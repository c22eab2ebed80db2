package org.sphaera.kernel.calibration;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.PassSums;

/**
 * The few columns G that coarse space the attitude's band in the preconditioner: the effects'
 * {@link Effects#modes modes}, and last a parallax that all sources share.
 *
 * <p>These all vary with the spin phase alone, so together with the attitude they nearly cancel. An
 * iteration that updates them one by one crawls along that valley. They are solved jointly instead:
 *
 * <pre>
 *   V = [-inverse(N_a) A'W G; I]     the {@link CoarseBasis}, each with the attitude's response
 *   E = G'W G - G'W A inverse(N_a) A'W G     the corner
 *   w = w + V inverse(E) V' r
 * </pre>
 *
 * <p>The shared parallax has neither residual nor update here; the sources' own fit supplies it. V
 * and E change only with the weights, so they cost no pass.
 *
 * @param columns how many there are
 * @param values what a chunk or the effects add in one pass: V' times the right-hand side, V' times
 *     the residual, and then E if the pass makes the normals
 */
public record CoarseSpace(int columns, double[] values) {

  /** The number of columns; none unless an effect has a mode. */
  public static int columns(Effects effects) {
    return effects.modes().isEmpty() ? 0 : effects.modes().size() + 1;
  }

  /** One block's share. Its vectors begin at {@code offset} of the arrays given. */
  public static CoarseSpace of(
      CoarseBasis modes, double[] rightHandSide, double[] residual, int offset, double[] corner) {
    int columns = modes.columns();
    double[] values = new double[2 * columns + corner.length];
    double[] projected = modes.project(rightHandSide, offset);
    // Only the symmetric kernel has a residual apart from its right-hand side.
    double[] ofResidual = residual == rightHandSide ? projected : modes.project(residual, offset);
    System.arraycopy(projected, 0, values, 0, columns);
    System.arraycopy(ofResidual, 0, values, columns, columns);
    System.arraycopy(corner, 0, values, 2 * columns, corner.length);
    return new CoarseSpace(columns, values);
  }

  /** E, by rows; empty unless the pass made the normals. */
  public double[] corner() {
    return Arrays.copyOfRange(values, 2 * columns, values.length);
  }

  /**
   * Returns the amplitudes inverse(E) V' r, and sums what they add to r~.w~.
   *
   * @param sourcesFollow whether the kernel fits the sources to the instrument's update, without
   *     which the shared parallax must be left out
   */
  public double[] solve(double[] corner, boolean sourcesFollow, PassSums passSums) {
    int size = sourcesFollow ? columns : columns - 1;
    DMatrixRMaj matrix =
        CommonOps_DDRM.extract(DMatrixRMaj.wrap(columns, columns, corner), 0, size, 0, size);
    for (int j = 0; j < size; j++) {
      // A column that nothing measures is all zeros, and gets no amplitude.
      matrix.set(j, j, matrix.get(j, j) == 0 ? 1 : matrix.get(j, j));
    }
    DMatrixRMaj solution = new DMatrixRMaj(size, 1);
    if (!CommonOps_DDRM.solveSPD(
        matrix, DMatrixRMaj.wrap(size, 1, Arrays.copyOf(values, size)), solution)) {
      solution.fill(Double.NaN);
    }
    for (int j = 0; j < size; j++) {
      passSums.add(PassSums.Sum.R_DOT_NEXT, values[columns + j] * solution.get(j));
    }
    double[] amplitudes = Arrays.copyOf(solution.data, columns);
    passSums.add(PassSums.Sum.ZERO_POINT, amplitudes[columns - 1]);
    return amplitudes;
  }
}
