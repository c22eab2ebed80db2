package org.sphaera.kernel.coarse;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.mission.measure.Mission;

/**
 * One chunk's part of the {@link CoarseSpace}: its band, its rows of Y, and those of the dense
 * columns of V.
 */
public record ChunkLevel(
    CoarseSpace space,
    Chunks chunks,
    int chunk,
    AttitudeBlock band,
    CellColumns columns,
    CoarseBasis basis) {
  /**
   * Makes it, and adds its part of E to {@code sums}.
   *
   * <p>A rotation turns the sources and the attitude together, which only the priors feel. Its
   * column of Y is therefore their force, and no large sums have to cancel.
   *
   * @param ofModes the modes' columns of Y, overlap included
   */
  public static ChunkLevel of(
      CoarseSpace space,
      Mission mission,
      Chunks chunks,
      int chunk,
      AttitudeBlock band,
      CellColumns columns,
      double[][] ofModes,
      BlockSums sums) {

    int size = 3 * (chunks.to(chunk) - chunks.from(chunk));
    int coreFrom = 3 * (chunks.first(chunk) - chunks.from(chunk));
    int core = 3 * chunks.size(chunk);
    int dense = space.dense();
    double[][] y = Arrays.copyOf(ofModes, dense);
    double[][] turns = new double[dense][];
    for (int j = space.modes(); j < dense; j++) {
      double[] rotation = new double[FrameRotator.SIZE];
      rotation[j - space.modes()] = 1;
      turns[j] = new double[size];
      FrameRotator.rotateAttitude(mission, rotation, chunks.from(chunk), turns[j]);
      y[j] = new double[size];
      band.addPrior(Sums.scaled(turns[j], -1), y[j]);
    }
    CellGram.add(columns, band, chunks, chunk, sums);
    int cells = Arrays.stream(columns.cells()).max().orElse(-1) + 1;
    double[] values = new double[dense * core];
    double[] corner = new double[dense * dense];
    double[][] border = new double[dense][PARAMETERS * cells];
    for (int j = 0; j < dense; j++) {
      double[] response = band.solve(y[j]);
      columns.subtractTransposed(response, chunks.first(chunk), border[j], 0);
      for (int i = 0; i < dense; i++) {
        corner[dense * i + j] =
            -Sums.dot(y[i], coreFrom, response, 0, core)
                + (Math.min(i, j) < space.modes()
                    ? 0
                    : Sums.dot(y[i], coreFrom, turns[j], coreFrom, core));
      }
      for (int i = 0; i < core; i++) {
        values[core * j + i] = (j < space.modes() ? 0 : turns[j][coreFrom + i]) - response[i];
      }
    }
    sums.add(CoarseSpace.DENSE, CoarseSpace.DENSE, corner);
    for (int cell : Arrays.stream(columns.cells()).filter(any -> dense > 0).distinct().toArray()) {
      sums.add(
          CoarseSpace.DENSE,
          cell,
          Arrays.stream(border)
              .flatMapToDouble(
                  row -> Arrays.stream(row, PARAMETERS * cell, PARAMETERS * (cell + 1)))
              .toArray());
    }
    return new ChunkLevel(
        space,
        chunks,
        chunk,
        band,
        cells > space.cells() ? columns.ofCellsBelow(space.cells()) : columns,
        new CoarseBasis(dense, values));
  }

  /** Its part of V'r, given r with the overlap and u = inverse(N_a) r without. */
  public double[] project(double[] residual, double[] update) {
    double[] share =
        space.ofDense(basis.project(residual, 3 * (chunks.first(chunk) - chunks.from(chunk))));
    columns.subtractTransposed(update, chunks.first(chunk), share, space.modes());
    return share;
  }

  /** A new array with u + V c. */
  public double[] corrected(double[] update, double[] amplitudes) {
    double[] sum = basis.added(update, space.denseOf(amplitudes));
    Sums.add(
        band.solve(
            columns.load(
                amplitudes,
                space.modes(),
                chunks.from(chunk),
                chunks.to(chunk) - chunks.from(chunk))),
        sum);
    return sum;
  }
}
