package org.sphaera.algebra;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A dense symmetric matrix as L'L, with L lower triangular. The unknowns are eliminated from the
 * last to the first, so that every update adds whole rows from their first element on, which the
 * compiler turns into vector code. A library's factor would also fail at the pivots that rounding
 * leaves near zero, which here are expected.
 *
 * @param rows of L, with the reciprocal in place of the diagonal; all zeros for an unknown that
 *     nothing measures
 */
public record Cholesky(double[][] rows) {
  /** So many rows or vectors stay in the processor's cache while all others stream past. */
  private static final int PANEL = 16;

  private static final int PARALLEL_FROM = 400;

  /** An empty lower triangle. */
  public static double[][] triangle(int size) {
    double[][] rows = new double[size][];
    for (int i = 0; i < size; i++) {
      rows[i] = new double[i + 1];
    }
    return rows;
  }

  /** Factors a lower triangle in place. No pivot falls below an unknown's {@code least}. */
  public static Cholesky of(double[][] rows, double[] least) {
    for (int end = rows.length; end > 0; end -= 2 * PANEL) {
      int top = end;
      int bottom = Math.max(0, top - 2 * PANEL);
      inPanels(
          top - bottom,
          rows.length - top >= PARALLEL_FROM,
          (from, to) -> eliminate(rows, top, rows.length, bottom + from, bottom + to));
      for (int i = top - 1; i >= bottom; i--) {
        eliminate(rows, i + 1, top, i, i + 1);
        double pivot = Math.max(Math.abs(rows[i][i]), least[i]);
        double reciprocal = pivot > 0 ? 1 / Math.sqrt(pivot) : 0;
        for (int j = 0; j < i; j++) {
          rows[i][j] *= reciprocal;
        }
        rows[i][i] = reciprocal;
      }
    }
    return new Cholesky(rows);
  }

  /** Likewise with pivots of at least a share of their diagonal elements. */
  public static Cholesky of(double[][] rows, double share) {
    double[] least = new double[rows.length];
    Arrays.setAll(least, i -> share * rows[i][i]);
    return of(rows, least);
  }

  /**
   * Takes the finished rows {@code first} up to {@code end} out of the rows {@code from} up to
   * {@code to}.
   */
  private static void eliminate(double[][] rows, int first, int end, int from, int to) {
    double[] factors = new double[4];
    for (int k = first; k < end; k += 4) {
      for (int i = from; i < to; i++) {
        for (int n = 0; n < 4; n++) {
          factors[n] = k + n < end ? rows[k + n][i] : 0;
        }
        subtract(rows[i], i + 1, factors, rows, k);
      }
    }
  }

  /**
   * Takes four rows from {@code first} on, each times its factor, from the beginning of a vector.
   */
  public static void subtract(
      double[] vector, int length, double[] factors, double[][] rows, int first) {
    int last = rows.length - 1;
    double[] a = rows[first];
    double[] b = rows[Math.min(last, first + 1)];
    double[] c = rows[Math.min(last, first + 2)];
    double[] d = rows[Math.min(last, first + 3)];
    double fa = factors[0];
    double fb = factors[1];
    double fc = factors[2];
    double fd = factors[3];
    for (int j = 0; j < length; j++) {
      vector[j] -= (fa * a[j] + fb * b[j]) + (fc * c[j] + fd * d[j]);
    }
  }

  public int size() {
    return rows.length;
  }

  /** A new array with the solution for b. */
  public double[] solve(double[] b) {
    return solve(b, 0);
  }

  /** Likewise with the unknowns before {@code first} held at zero. */
  public double[] solve(double[] b, int first) {
    double[] x = b.clone();
    whiten(new double[][] {x}, first);
    for (int i = first; i < x.length; i++) {
      double[] row = rows[i];
      double even = 0;
      double odd = i % 2 == 0 ? 0 : row[i - 1] * x[i - 1];
      for (int j = 0; j + 1 < i; j += 2) {
        even += row[j] * x[j];
        odd += row[j + 1] * x[j + 1];
      }
      x[i] = (x[i] - even - odd) * row[i];
    }
    return x;
  }

  /**
   * Replaces each vector b by inverse(L') b, so that the dot product of two is b' inverse(L'L) b.
   * The unknowns before {@code first} are held at zero. A vector may lack its last zeros.
   */
  public void whiten(double[][] vectors, int first) {
    inPanels(
        vectors.length,
        size() >= PARALLEL_FROM,
        (from, to) -> {
          double[] factors = new double[4];
          for (int k = (size() - 1) / 4 * 4; k >= 0 && size() > 0; k -= 4) {
            for (int v = from; v < to; v++) {
              double[] vector = vectors[v];
              for (int i = k + 3; i >= k; i--) {
                factors[i - k] = 0;
                if (i < vector.length) {
                  vector[i] = i < first ? 0 : vector[i] * rows[i][i];
                  factors[i - k] = vector[i];
                  for (int j = k; j < i; j++) {
                    vector[j] -= vector[i] * rows[i][j];
                  }
                }
              }
              subtract(vector, k < vector.length ? k : 0, factors, rows, k);
            }
          }
        });
  }

  /** Works on a range of items. */
  @FunctionalInterface
  private interface Panel {
    void run(int from, int to);
  }

  private static void inPanels(int items, boolean parallel, Panel work) {
    if (items <= PANEL || !parallel) {
      work.run(0, items);
    } else {
      IntStream.range(0, (items + PANEL - 1) / PANEL)
          .parallel()
          .forEach(panel -> work.run(PANEL * panel, Math.min(items, PANEL * (panel + 1))));
    }
  }

  /** The factor of a whole symmetric matrix, which may have rows of zeros. */
  public static Cholesky of(DMatrixRMaj matrix) {
    double[][] rows = triangle(matrix.numRows);
    IntStream.range(0, rows.length)
        .forEach(i -> Arrays.setAll(rows[i], j -> (matrix.get(i, j) + matrix.get(j, i)) / 2));
    return of(rows, 1e-14);
  }

  /** The inverse, with zeros where the matrix has them. */
  public DMatrixRMaj inverse() {
    DMatrixRMaj root = inverseRoot();
    return CommonOps_DDRM.multTransB(root, root, null);
  }

  /** inverse(L), whose product with its transpose is the inverse. */
  public DMatrixRMaj inverseRoot() {
    double[][] unit = triangle(size());
    IntStream.range(0, size()).forEach(i -> unit[i][i] = 1);
    whiten(unit, 0);
    DMatrixRMaj root = new DMatrixRMaj(size(), size());
    IntStream.range(0, size())
        .forEach(i -> System.arraycopy(unit[i], 0, root.data, size() * i, i + 1));
    return root;
  }
}
