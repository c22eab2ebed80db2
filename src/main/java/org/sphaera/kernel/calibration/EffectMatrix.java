package org.sphaera.kernel.calibration;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.SparseLdl;
import org.sphaera.effects.Effects;

/**
 * The effects' own normal matrix M, with their priors, bordered by their constraints G and
 * factored:
 *
 * <pre>
 *   | M  G' | | x      |   | r |
 *   | G  0  | | lambda | = | 0 |
 * </pre>
 *
 * <p>Parameters with the fewest neighbours are eliminated first. So a fine cell goes before the
 * coarse one that holds it, and the globals and constraints come last, which keeps the factor
 * sparse.
 */
public final class EffectMatrix {
  private final Effects effects;
  private final double[] diagonal;
  private final Blocks couplings;
  private final int[] parameterAt;
  private final int[] rank;
  private final SparseLdl factor;

  /** {@code diagonal} and {@code couplings} are those of the measurements alone. */
  public EffectMatrix(Effects effects, double[] diagonal, Blocks couplings) {
    this.effects = effects;
    this.diagonal = diagonal;
    this.couplings = couplings;
    int size = diagonal.length;
    long[] byDegree = LongStream.range(0, size).toArray();
    forEachCoupling(
        (row, column, value) -> {
          byDegree[row] += 1L << Integer.SIZE;
          byDegree[column] += 1L << Integer.SIZE;
        });
    Arrays.sort(byDegree);
    parameterAt = Arrays.stream(byDegree).mapToInt(key -> (int) key).toArray();
    rank = IntStream.range(0, size + effects.constraints().size()).toArray();
    IntStream.range(0, size).forEach(at -> rank[parameterAt[at]] = at);

    int[] counts = new int[rank.length];
    forEachElement((row, column, value) -> counts[Math.min(rank[row], rank[column])]++);
    int[][] rows = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    double[][] values = Arrays.stream(counts).mapToObj(double[]::new).toArray(double[][]::new);
    forEachElement(
        (row, column, value) -> {
          int first = Math.min(rank[row], rank[column]);
          rows[first][--counts[first]] = Math.max(rank[row], rank[column]);
          values[first][counts[first]] = value;
        });
    double[] pivots = new double[rank.length];
    IntStream.range(0, size).forEach(i -> pivots[rank[i]] = withPrior(i));
    factor = new SparseLdl(pivots, rows, values);
  }

  /**
   * A parameter that nothing measures could meet a constraint at no cost, and so has no part in it.
   */
  private void forEachElement(Element visitor) {
    forEachCoupling(visitor);
    int border = diagonal.length;
    for (int[] set : effects.constraints()) {
      for (int i : set) {
        if (measured(i)) {
          visitor.accept(i, border, 1);
        }
      }
      border++;
    }
  }

  private double withPrior(int parameter) {
    return diagonal[parameter] + effects.priorWeight(parameter);
  }

  /** Whether any measurement depends on a parameter. */
  public boolean measured(int parameter) {
    return diagonal[parameter] > 0;
  }

  /** Whether a parameter is solved for; a constraint, by its number after the last parameter. */
  public boolean determined(int index) {
    return factor.kept(rank[index]);
  }

  /** The parameter that does the work of one that is measured and not determined. */
  public int partner(int parameter) {
    return parameterAt[factor.partner(rank[parameter])];
  }

  /**
   * Each parameter's variance, with all effects unknown and all else known; 0 if it is not
   * determined.
   */
  public double[] variances() {
    double[] byRank = factor.inverseDiagonal(rank.length);
    return IntStream.range(0, diagonal.length).mapToDouble(i -> byRank[rank[i]]).toArray();
  }

  /** Returns x and then lambda. */
  public double[] solve(double[] r) {
    double[] ranked = new double[rank.length];
    for (int i = 0; i < r.length; i++) {
      ranked[rank[i]] = r[i];
    }
    factor.solve(ranked);
    return Arrays.stream(rank).mapToDouble(at -> ranked[at]).toArray();
  }

  /** Returns M x. */
  double[] times(double[] x) {
    double[] product = new double[x.length];
    Arrays.setAll(product, i -> withPrior(i) * x[i]);
    forEachCoupling(
        (row, column, value) -> {
          product[row] += value * x[column];
          product[column] += value * x[row];
        });
    return product;
  }

  /** The memory that it takes. */
  public long bytes() {
    return factor.bytes() + 16L * rank.length + 8L * couplings.values().length;
  }

  /** Receives an element whose row is less than its column. */
  @FunctionalInterface
  private interface Element {
    void accept(int row, int column, double value);
  }

  /** Visits the elements off the diagonal that are not zero. */
  private void forEachCoupling(Element visitor) {
    couplings.forEach(
        CouplingSums.length(effects),
        (row, column, at) -> {
          int rows = effects.terms(effects.memberOf(row));
          int columns = effects.terms(effects.memberOf(column));
          for (int n = 0; n < rows * columns; n++) {
            if (couplings.values()[at + n] != 0) {
              visitor.accept(row + n / columns, column + n % columns, couplings.values()[at + n]);
            }
          }
        });
  }

  /**
   * Where the block of each cell with itself begins among the couplings, by the cell's first
   * parameter; or -1.
   */
  int[] ownBlocks() {
    int[] places = new int[diagonal.length];
    Arrays.fill(places, -1);
    couplings.forEach(
        CouplingSums.length(effects),
        (row, column, at) -> places[row] = row == column ? at : places[row]);
    return places;
  }

  /** The lower triangle of M among the terms of one cell, whose own block begins {@code at}. */
  double[][] ofCell(int first, int terms, int at) {
    double[][] lower = Cholesky.triangle(terms);
    for (int i = 0; i < terms; i++) {
      for (int j = 0; j < i && at >= 0; j++) {
        lower[i][j] = couplings.values()[at + terms * j + i];
      }
      lower[i][i] = withPrior(first + i);
    }
    return lower;
  }
}
