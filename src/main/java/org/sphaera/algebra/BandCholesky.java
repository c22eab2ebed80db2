package org.sphaera.algebra;

import java.util.Arrays;

/**
 * The Cholesky factor L of a symmetric positive definite matrix with 11 diagonals below its own.
 */
public final class BandCholesky {
  /** Values a row: the columns from 11 before the diagonal up to it. */
  public static final int WIDTH = 12;

  private static final int BELOW = WIDTH - 1;

  /** A pivot that rounding has left below this share of its diagonal is raised to it. */
  private static final double SMALLEST_PIVOT = 1e-14;

  /** L by rows, with the reciprocal in place of the diagonal, then 11 rows of zeros. */
  private final double[] band;

  private final int size;

  /** Factors, in place, a lower band laid out as {@link #allocate} and {@link #at} say. */
  public BandCholesky(double[] band) {
    this.band = band;
    this.size = band.length / WIDTH - BELOW;
    for (int row = 0; row < size; row++) {
      int first = Math.max(0, row - BELOW);
      int rowBase = at(row, 0);
      for (int column = first; column <= row; column++) {
        int columnBase = at(column, 0);
        double sum = band[rowBase + column];
        for (int k = first; k < column; k++) {
          sum -= band[rowBase + k] * band[columnBase + k];
        }
        band[rowBase + column] =
            column < row
                ? sum * band[columnBase + column]
                : 1 / Math.sqrt(Math.max(sum, SMALLEST_PIVOT * band[rowBase + column]));
      }
    }
  }

  public static double[] allocate(int size) {
    return new double[WIDTH * (size + BELOW)];
  }

  /** The place of an element on or below the diagonal. */
  public static int at(int row, int column) {
    return WIDTH * row + BELOW + column - row;
  }

  /** Returns the elements {@code from} up to {@code to} of the solution of L L' x = b. */
  public double[] solve(double[] b, int from, int to) {
    // Padded at both ends, so that every row has the full width. The newest term comes last in
    // each sum, which keeps the chain of dependent operations short.
    double[] y = new double[size + 2 * BELOW];
    double[] l = band;
    for (int row = 0; row < size; row++) {
      int a = WIDTH * row;
      double older =
          (l[a] * y[row] + l[a + 1] * y[row + 1] + l[a + 2] * y[row + 2] + l[a + 3] * y[row + 3])
              + (l[a + 4] * y[row + 4] + l[a + 5] * y[row + 5] + l[a + 6] * y[row + 6])
              + (l[a + 7] * y[row + 7] + l[a + 8] * y[row + 8]);
      y[row + BELOW] =
          (b[row] - older - l[a + 9] * y[row + 9] - l[a + 10] * y[row + 10]) * l[a + BELOW];
    }
    for (int row = size - 1; row >= from; row--) {
      int a = WIDTH * row + BELOW;
      int i = row + BELOW;
      double older =
          (l[a + 121] * y[i + 11]
                  + l[a + 110] * y[i + 10]
                  + l[a + 99] * y[i + 9]
                  + l[a + 88] * y[i + 8])
              + (l[a + 77] * y[i + 7] + l[a + 66] * y[i + 6] + l[a + 55] * y[i + 5])
              + (l[a + 44] * y[i + 4] + l[a + 33] * y[i + 3]);
      y[i] = (y[i] - older - l[a + 22] * y[i + 2] - l[a + 11] * y[i + 1]) * l[a];
    }
    return Arrays.copyOfRange(y, BELOW + from, BELOW + to);
  }

  /**
   * A band of the inverse Z, for the rows {@code from} up to {@code to}: each row's {@code width}
   * elements from the diagonal on, which must be at least {@link #WIDTH}. Takahashi's recurrence
   * reads L'Z = inverse(L) from the last row up, and needs nothing outside the band.
   */
  public double[] inverse(int from, int to, int width) {
    double[] z = new double[width * (size + width)];
    for (int row = size - 1; row >= from; row--) {
      invertRow(row, width, z);
    }
    return Arrays.copyOfRange(z, width * from, width * to);
  }

  private void invertRow(int row, int width, double[] z) {
    int at = width * row;
    // Off the diagonal the rows below are all that is needed, so the elements do not wait in turn.
    for (int below = 1; below <= BELOW; below++) {
      double l = band[at(row + below, row)];
      for (int j = 1; j < below; j++) {
        z[at + j] -= l * z[at + width * j + below - j];
      }
      for (int j = below, from = at + width * below - below; j < width; j++) {
        z[at + j] -= l * z[from + j];
      }
    }
    double reciprocal = band[at(row, row)];
    double diagonal = reciprocal;
    for (int j = 1; j < width; j++) {
      z[at + j] *= reciprocal;
      diagonal -= j <= BELOW ? band[at(row + j, row)] * z[at + j] : 0;
    }
    z[at] = diagonal * reciprocal;
  }

  /**
   * Takes the forward substitution of many right-hand sides through one row of L. They are the
   * first {@code width} columns of {@code rows}, where that row is {@code at}, behind the twelve
   * before it.
   */
  public void substitute(int row, double[][] rows, int at, int width) {
    double[] target = rows[at];
    double[] factors = new double[4];
    for (int back = WIDTH; back > 0; back -= 4) {
      for (int n = 0; n < 4; n++) {
        factors[n] = back - n > BELOW ? 0 : band[at(row, row - back + n)];
      }
      Cholesky.subtract(target, width, factors, rows, at - back);
    }
    double reciprocal = band[at(row, row)];
    for (int j = 0; j < width; j++) {
      target[j] *= reciprocal;
    }
  }

  public double pivot(int row) {
    return 1 / (band[at(row, row)] * band[at(row, row)]);
  }
}
