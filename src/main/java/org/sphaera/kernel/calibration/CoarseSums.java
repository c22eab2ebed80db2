package org.sphaera.kernel.calibration;

import java.util.Arrays;
import org.sphaera.kernel.PassSums;

/**
 * What a chunk or the effects add to the equations of the {@link CoarseSpace} in one pass.
 *
 * @param values V' times the right-hand side, V' times the residual, and then E if the pass makes
 *     the normals
 */
public record CoarseSums(int columns, double[] values) {

  /** One block's share. Its vectors begin at {@code offset} of the arrays given. */
  public static CoarseSums of(
      CoarseBasis modes, double[] rightHandSide, double[] residual, int offset, double[] corner) {
    int columns = modes.columns();
    double[] values = new double[2 * columns + corner.length];
    double[] projected = modes.project(rightHandSide, offset);
    // Only the symmetric kernel has a residual apart from its right-hand side.
    double[] ofResidual = residual == rightHandSide ? projected : modes.project(residual, offset);
    System.arraycopy(projected, 0, values, 0, columns);
    System.arraycopy(ofResidual, 0, values, columns, columns);
    System.arraycopy(corner, 0, values, 2 * columns, corner.length);
    return new CoarseSums(columns, values);
  }

  /** E, by rows; empty unless the pass made the normals. */
  public double[] corner() {
    return Arrays.copyOfRange(values, 2 * columns, values.length);
  }

  /**
   * Returns the amplitudes inverse(E) V' r, and sums what they add to r~.w~.
   *
   * @param used the number of leading columns that take part
   */
  public double[] solve(double[] matrix, int used, PassSums passSums) {
    double[] amplitudes = CoarseSpace.solve(matrix, columns, used, values);
    for (int j = 0; j < used; j++) {
      passSums.add(PassSums.Sum.R_DOT_NEXT, values[columns + j] * amplitudes[j]);
    }
    passSums.add(PassSums.Sum.ZERO_POINT, amplitudes[columns - 1]);
    return amplitudes;
  }
}
