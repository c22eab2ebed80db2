package org.sphaera.kernel.coarse;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.kernel.coarse.CoarseSpace.DENSE;
import static org.sphaera.kernel.coarse.CoarseSpace.OWN;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.source.SourceBlock;

/**
 * The {@link CoarseSpace}'s matrix E, factored.
 *
 * @param parallaxWeight of each cell: the diagonal element of G'W G for its parallax
 * @param part of each cell: the least number among the cells that it is tied to, directly or
 *     through others
 */
public record CoarseLevel(Cholesky factor, double[] parallaxWeight, double[] part) {
  /**
   * Raises the modes' diagonal by this share. It keeps the preconditioner from magnifying what the
   * partial derivatives are too rough to measure.
   */
  private static final double MODE_RIDGE = 1e-5;

  /**
   * The sources' partial derivatives cancel the attitude's, and need only a guard against rounding.
   */
  private static final double RIDGE = 1e-10;

  /**
   * A rotation of all cells is held by so many times their weight. In a free frame it changes
   * nothing, and in a held one it has columns of its own.
   */
  private static final double PIN = 1e3;

  /** Cells whose positions are coupled by less than this share of their weights are not tied. */
  private static final double UNTIED = 1e-7;

  /**
   * From the sums of the shards and the chunks. Those of any cell beyond the space's are left out.
   */
  public static CoarseLevel of(CoarseSpace space, SkyCells cells, Blocks sums) {
    double[][] e = Cholesky.triangle(space.size());
    double[][] own = new double[space.cells()][SourceBlock.MATRIX];
    double[] least = new double[space.size()];
    sums.forEach(
        space::length,
        (row, column, at) -> {
          if ((row != DENSE && row >= space.cells()) || (column < OWN && column >= space.cells())) {
            return;
          }
          int other = column == OWN ? row : column;
          for (int i = 0, n = at; i < space.width(row); i++) {
            for (int j = 0; j < space.width(other); j++, n++) {
              int a = space.index(row, i);
              int b = space.index(other, j);
              e[Math.max(a, b)][Math.min(a, b)] += row != other || j <= i ? sums.values()[n] : 0;
            }
          }
          if (column == OWN) {
            System.arraycopy(sums.values(), at, own[row], 0, SourceBlock.MATRIX);
          }
        });
    for (int cell = 0; cell < own.length; cell++) {
      for (int j = 0; j < PARAMETERS; j++) {
        least[space.index(cell, j)] = RIDGE * own[cell][(PARAMETERS + 1) * j];
      }
    }
    double[] part = parts(space, e, own);
    pin(space, cells, own, e, least);
    IntStream.range(0, e.length).forEach(i -> e[i][i] += least[i]);
    return new CoarseLevel(
        Cholesky.of(e, least),
        Arrays.stream(own).mapToDouble(block -> block[(PARAMETERS + 1) * PARALLAX]).toArray(),
        part);
  }

  /** Raises the modes' diagonal in a shard's G'W G among the dense columns. */
  public static void addRidge(CoarseSpace space, double[] corner) {
    IntStream.range(0, space.modes())
        .forEach(j -> corner[(space.dense() + 1) * j] *= 1 + MODE_RIDGE);
  }

  /**
   * Adds PIN T inverse(Q'G Q) T' to E, with Q the rotations as the cells make them, and T = G Q.
   */
  private static void pin(
      CoarseSpace space, SkyCells cells, double[][] own, double[][] e, double[] least) {
    int size = FrameRotator.SIZE;
    double[][] force = new double[e.length][size];
    double[][] among = Cholesky.triangle(size);
    for (int cell = 0; cell < own.length; cell++) {
      DMatrixRMaj q = FrameRotator.pattern(cells.centre(cell));
      DMatrixRMaj t =
          CommonOps_DDRM.mult(DMatrixRMaj.wrap(PARAMETERS, PARAMETERS, own[cell]), q, null);
      DMatrixRMaj product = CommonOps_DDRM.multTransA(q, t, null);
      for (int j = 0; j < PARAMETERS; j++) {
        System.arraycopy(t.data, size * j, force[space.index(cell, j)], 0, size);
      }
      IntStream.range(0, size).forEach(i -> Sums.add(product.data, size * i, among[i], 0, i + 1));
    }
    double scale = IntStream.range(0, size).mapToDouble(i -> among[i][i]).sum() / size;
    IntStream.range(space.modes(), space.dense())
        .forEach(j -> least[space.index(DENSE, j)] = RIDGE * scale);
    Cholesky.of(among, DoubleStream.generate(() -> RIDGE * scale).limit(size).toArray())
        .whiten(force, 0);
    double[][] columns = new double[8][e.length];
    IntStream.range(0, size).forEach(j -> Arrays.setAll(columns[j], i -> force[i][j]));
    for (int i = 0; i < e.length; i++) {
      double[] factors = Arrays.copyOf(Sums.scaled(force[i], -PIN), columns.length);
      Cholesky.subtract(e[i], i + 1, factors, columns, 0);
      Cholesky.subtract(e[i], i + 1, Arrays.copyOfRange(factors, 4, 8), columns, 4);
    }
  }

  private static double[] parts(CoarseSpace space, double[][] e, double[][] own) {
    double[] part = IntStream.range(0, own.length).asDoubleStream().toArray();
    for (int cell = 0; cell < own.length; cell++) {
      int a = space.index(cell, 0);
      for (int other = 0; other < cell; other++) {
        int b = space.index(other, 0);
        double coupling =
            Math.abs(e[a][b])
                + Math.abs(e[a][b + 1])
                + Math.abs(e[a + 1][b])
                + Math.abs(e[a + 1][b + 1]);
        if (part[cell] != part[other]
            && coupling > UNTIED * Math.sqrt(own[cell][0] * own[other][0])) {
          double joined = Math.max(part[cell], part[other]);
          double kept = Math.min(part[cell], part[other]);
          Arrays.setAll(part, i -> part[i] == joined ? kept : part[i]);
        }
      }
    }
    return part;
  }

  /** The level from what {@link #values} gave. */
  public static CoarseLevel of(List<double[]> values) {
    return new CoarseLevel(
        new Cholesky(values.subList(2, values.size()).toArray(double[][]::new)),
        values.get(0),
        values.get(1));
  }

  public List<double[]> values() {
    return Stream.concat(Stream.of(parallaxWeight, part), Arrays.stream(factor.rows())).toList();
  }

  /** The weighted mean of the cells' parallaxes among some amplitudes. */
  public double zeroPoint(CoarseSpace space, double[] amplitudes) {
    double weight = Arrays.stream(parallaxWeight).sum();
    return weight == 0
        ? 0
        : IntStream.range(0, space.cells())
                .mapToDouble(cell -> parallaxWeight[cell] * amplitudes[space.index(cell, PARALLAX)])
                .sum()
            / weight;
  }

  /** The correlation of each mode's error with that of the {@link #zeroPoint}. */
  public double[] correlationsWithZeroPoint(CoarseSpace space) {
    double[][] roots = new double[space.modes() + 1][space.size()];
    double[] mean = roots[space.modes()];
    IntStream.range(0, space.modes()).forEach(mode -> roots[mode][mode] = 1);
    IntStream.range(0, space.cells())
        .forEach(cell -> mean[space.index(cell, PARALLAX)] = parallaxWeight[cell]);
    factor.whiten(roots, 0);
    return Arrays.stream(roots, 0, space.modes())
        .mapToDouble(
            root -> Sums.dot(root, mean) / Math.sqrt(Sums.dot(root, root) * Sums.dot(mean, mean)))
        .toArray();
  }
}
