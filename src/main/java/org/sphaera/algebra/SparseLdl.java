package org.sphaera.algebra;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.sphaera.error.BadInputException;

/**
 * A sparse symmetric matrix as L D L', without exchanges. An unknown whose pivot vanishes depends
 * on those before it, and is dropped: every solution has 0 there. Libraries' factorisations fail at
 * such a pivot, and here it is the finding.
 *
 * <p>The last rows may be constraints, which have 0 on the diagonal and get negative pivots.
 */
public final class SparseLdl {
  /** A pivot below this share of what it was summed from is mostly rounding. */
  private static final double VANISHING = 1e-8;

  private static final long MOST_ELEMENTS = 200_000_000;
  private static final int END = -1;

  /** The columns below the diagonal: of the matrix at first, and then of L, with rising rows. */
  private final int[][] rows;

  private final double[][] values;

  /** 1 / D, and 0 for an unknown that is dropped. */
  private final double[] inversePivot;

  /** For a dropped unknown, the one that explained most of it. */
  private final Map<Integer, Integer> partners = new HashMap<>();

  /**
   * Factors in place, column by column: each takes the updates of the earlier ones that have its
   * row.
   */
  public SparseLdl(double[] diagonal, int[][] rows, double[][] values) {
    this.rows = rows;
    this.values = values;
    int size = diagonal.length;
    inversePivot = new double[size];
    // The finished columns wait in a list for the row of their next element.
    int[] waiting = new int[size];
    Arrays.fill(waiting, END);
    int[] behind = new int[size];
    int[] next = new int[size];
    Accumulator column = new Accumulator(size);
    long elements = 0;
    for (int j = 0; j < size; j++) {
      column.add(1, rows[j], values[j], 0);
      double pivot = diagonal[j];
      double largest = 0;
      int partner = END;
      for (int k = waiting[j], following; k != END; k = following) {
        following = behind[k];
        double element = values[k][next[k]++];
        double factor = element / inversePivot[k];
        pivot -= factor * element;
        partner = Math.abs(factor * element) > largest ? k : partner;
        largest = Math.max(largest, Math.abs(factor * element));
        column.add(-factor, rows[k], values[k], next[k]);
        enlist(k, next[k], waiting, behind);
      }
      boolean kept =
          diagonal[j] > 0 ? pivot > VANISHING * diagonal[j] : -pivot > VANISHING * largest;
      inversePivot[j] = kept ? 1 / pivot : 0;
      rows[j] = kept ? column.rows() : new int[0];
      values[j] = column.take(rows[j], inversePivot[j]);
      if (!kept && partner != END) {
        partners.put(j, partner);
      }
      enlist(j, 0, waiting, behind);
      elements += rows[j].length;
      if (elements > MOST_ELEMENTS) {
        throw new BadInputException(
            "the cells of the effects overlap in too many ways to be solved; give them granules that divide each other, or fewer names in per");
      }
    }
  }

  private void enlist(int column, int element, int[] waiting, int[] behind) {
    if (element < rows[column].length) {
      behind[column] = waiting[rows[column][element]];
      waiting[rows[column][element]] = column;
    }
  }

  public boolean kept(int unknown) {
    return inversePivot[unknown] != 0;
  }

  /** The unknown that most nearly does a dropped one's work. */
  public int partner(int unknown) {
    return partners.getOrDefault(unknown, unknown);
  }

  /** Overwrites a right-hand side with the solution. */
  public void solve(double[] x) {
    for (int j = 0; j < x.length; j++) {
      for (int n = 0; n < rows[j].length; n++) {
        x[rows[j][n]] -= values[j][n] * x[j];
      }
    }
    for (int j = x.length - 1; j >= 0; j--) {
      double sum = inversePivot[j] * x[j];
      for (int n = 0; n < rows[j].length; n++) {
        sum -= values[j][n] * x[rows[j][n]];
      }
      x[j] = sum;
    }
  }

  /**
   * The diagonal of the inverse Z of the leading rows and columns. By Takahashi's equations, Z =
   * inverse(D) inverse(L) + (I - L') Z, it needs Z only where L has elements.
   */
  public double[] inverseDiagonal(int size) {
    double[] diagonal = new double[size];
    double[][] below = new double[size][];
    for (int j = size - 1; j >= 0; j--) {
      int[] pattern = rows[j];
      int count = (int) Arrays.stream(pattern).filter(row -> row < size).count();
      double[] z = new double[count];
      for (int a = 0; a < count; a++) {
        int k = pattern[a];
        z[a] -= values[j][a] * diagonal[k];
        for (int b = a + 1, at = 0; b < count && kept(k); b++) {
          at =
              rows[k][at] == pattern[b]
                  ? at
                  : Arrays.binarySearch(rows[k], at, rows[k].length, pattern[b]);
          z[a] -= values[j][b] * below[k][at];
          z[b] -= values[j][a] * below[k][at++];
        }
      }
      below[j] = z;
      diagonal[j] = inversePivot[j];
      for (int a = 0; a < count; a++) {
        diagonal[j] -= values[j][a] * z[a];
      }
    }
    return diagonal;
  }

  /** The memory that it takes. */
  public long bytes() {
    return Arrays.stream(rows).mapToLong(column -> 60 + 12L * column.length).sum();
  }

  /** A sum of sparse columns. */
  private static final class Accumulator {
    private final double[] sum;
    private final boolean[] used;
    private final int[] touched;
    private int count;

    Accumulator(int size) {
      sum = new double[size];
      used = new boolean[size];
      touched = new int[size];
    }

    void add(double factor, int[] rows, double[] values, int from) {
      for (int n = from; n < rows.length; n++) {
        if (!used[rows[n]]) {
          used[rows[n]] = true;
          touched[count++] = rows[n];
        }
        sum[rows[n]] += factor * values[n];
      }
    }

    int[] rows() {
      Arrays.sort(touched, 0, count);
      return Arrays.copyOf(touched, count);
    }

    /** The sum at some rows, times a factor. The next sum starts from nothing. */
    double[] take(int[] rows, double factor) {
      double[] taken = new double[rows.length];
      Arrays.setAll(taken, n -> factor * sum[rows[n]]);
      while (count > 0) {
        used[touched[--count]] = false;
        sum[touched[count]] = 0;
      }
      return taken;
    }
  }
}
