package org.sphaera.algebra;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Products of small matrices, each into a new one. */
public final class Small {
  private Small() {}

  /** A square matrix on these values, by rows. */
  public static DMatrixRMaj square(double[] values) {
    int size = (int) Math.round(Math.sqrt(values.length));
    return DMatrixRMaj.wrap(size, size, values);
  }

  /** A copy of the matrix of this shape that begins {@code at}. */
  public static DMatrixRMaj at(double[] values, int at, int rows, int columns) {
    return DMatrixRMaj.wrap(rows, columns, Arrays.copyOfRange(values, at, at + rows * columns));
  }

  public static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.mult(a, b, null);
  }

  /** A'B. */
  public static DMatrixRMaj transposedTimes(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.multTransA(a, b, null);
  }

  /** A'M B. */
  public static DMatrixRMaj between(DMatrixRMaj a, DMatrixRMaj m, DMatrixRMaj b) {
    return transposedTimes(a, times(m, b));
  }

  /** A M A', which carries a covariance. */
  public static DMatrixRMaj carried(DMatrixRMaj a, DMatrixRMaj m) {
    return CommonOps_DDRM.multTransB(times(a, m), a, null);
  }

  /** A new matrix with a block of another. */
  public static DMatrixRMaj part(DMatrixRMaj a, int row, int rows, int column, int columns) {
    DMatrixRMaj part = new DMatrixRMaj(rows, columns);
    for (int i = 0; i < rows; i++) {
      System.arraycopy(a.data, a.numCols * (row + i) + column, part.data, columns * i, columns);
    }
    return part;
  }

  /** Adds a multiple of a block to a matrix, from a row and a column on. */
  public static void add(DMatrixRMaj to, int row, int column, double factor, DMatrixRMaj block) {
    for (int i = 0; i < block.numRows; i++) {
      for (int j = 0; j < block.numCols; j++) {
        to.data[to.numCols * (row + i) + column + j] += factor * block.data[block.numCols * i + j];
      }
    }
  }

  /** Two matrices side by side. */
  public static DMatrixRMaj beside(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj both = new DMatrixRMaj(a.numRows, a.numCols + b.numCols);
    add(both, 0, 0, 1, a);
    add(both, 0, a.numCols, 1, b);
    return both;
  }

  /** A A'. */
  public static DMatrixRMaj outer(DMatrixRMaj a) {
    return a.numCols == 0
        ? new DMatrixRMaj(a.numRows, a.numRows)
        : CommonOps_DDRM.multTransB(a, a, null);
  }
}
