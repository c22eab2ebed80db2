package org.sphaera.kernel.calibration;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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
  private final Couplings couplings;
  private final int[] parameterAt;
  private final int[] rank;
  private final SparseLdl factor;

  /** {@code diagonal} and {@code couplings} are those of the measurements alone. */
  public EffectMatrix(Effects effects, double[] diagonal, Couplings couplings) {
    this.effects = effects;
    this.diagonal = diagonal;
    this.couplings = couplings;
    int size = diagonal.length;
    long[] byDegree = LongStream.range(0, size).toArray();
    couplings.forEach(
        effects,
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
  private void forEachElement(Couplings.Element visitor) {
    couplings.forEach(effects, visitor);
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
    double[] byRank = factor.inverseDiagonal(diagonal.length);
    return IntStream.range(0, diagonal.length).mapToDouble(i -> byRank[rank[i]]).toArray();
  }

  /** Returns x and then lambda. */
  double[] solve(double[] r) {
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
    couplings.forEach(
        effects,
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
}
