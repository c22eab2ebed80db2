package org.sphaera.pipeline.errors;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.store.run.Generations;

/**
 * The inverse of a coarse level's matrix E with the effects' modes held fixed, as each cell sees
 * it: by its own five columns and the six rotations.
 */
record CoarseInverse(CoarseSpace space, Cholesky factor) {
  /** The cells whose blocks are found together. */
  private static final int TOGETHER = 64;

  /** Of the normals of some generations. */
  static CoarseInverse of(Workspace workspace, Generations solution) {
    CoarseSpace space = workspace.problem().coarseSpace(workspace.cells(solution.normals()));
    return new CoarseInverse(
        space,
        space.size() == 0
            ? new Cholesky(new double[0][])
            : workspace.coarseLevel(solution.normals()).factor());
  }

  /** The place in E of one of the eleven columns; -1 if it has none. */
  int index(int cell, int column) {
    if (column < PARAMETERS) {
      return cell < space.cells() ? space.index(cell, column) : -1;
    }
    return space.frame() ? space.index(CoarseSpace.DENSE, space.modes() + column - PARAMETERS) : -1;
  }

  /** Solves for each column of the sum of the cells' loads, which have eleven rows each. */
  double[][] solve(List<DMatrixRMaj> loads) {
    double[][] sums = new double[loads.get(0).numCols][space.size()];
    for (int cell = 0; cell < loads.size(); cell++) {
      for (int row = 0; row < SourceTerms.COLUMNS; row++) {
        for (int column = 0; column < sums.length && index(cell, row) >= 0; column++) {
          sums[column][index(cell, row)] += loads.get(cell).get(row, column);
        }
      }
    }
    return Arrays.stream(sums)
        .map(sum -> factor.solve(sum, space.modes()))
        .toArray(double[][]::new);
  }

  /** A cell's eleven rows of some solutions. */
  DMatrixRMaj at(int cell, double[][] solutions) {
    DMatrixRMaj rows = new DMatrixRMaj(SourceTerms.COLUMNS, solutions.length);
    Arrays.setAll(
        rows.data,
        n ->
            index(cell, n / solutions.length) < 0
                ? 0
                : solutions[n % solutions.length][index(cell, n / solutions.length)]);
    return rows;
  }

  /** The 11 x 11 blocks of so many cells. */
  List<DMatrixRMaj> blocks(int cells) {
    double[][] rotations = roots(0, 1, PARAMETERS, SourceTerms.COLUMNS);
    List<DMatrixRMaj> blocks = new ArrayList<>();
    for (int from = 0; from < cells; from += TOGETHER) {
      double[][] own = roots(from, Math.min(cells, from + TOGETHER), 0, PARAMETERS);
      for (int at = 0; at < own.length; at += PARAMETERS) {
        double[][] rows =
            Stream.concat(Arrays.stream(own, at, at + PARAMETERS), Arrays.stream(rotations))
                .toArray(double[][]::new);
        DMatrixRMaj block = new DMatrixRMaj(rows.length, rows.length);
        Arrays.setAll(block.data, n -> Sums.dot(rows[n / rows.length], rows[n % rows.length]));
        blocks.add(block);
      }
    }
    return blocks;
  }

  /** For some columns of some cells, vectors whose dot products are the inverse's elements. */
  private double[][] roots(int from, int to, int first, int end) {
    double[][] units =
        IntStream.range(from, to)
            .flatMap(cell -> IntStream.range(first, end).map(column -> index(cell, column)))
            .mapToObj(
                index ->
                    IntStream.rangeClosed(0, index).mapToDouble(i -> i == index ? 1 : 0).toArray())
            .toArray(double[][]::new);
    factor.whiten(units, space.modes());
    return units;
  }
}
