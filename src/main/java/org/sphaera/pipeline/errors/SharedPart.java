package org.sphaera.pipeline.errors;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Small;
import org.sphaera.comparison.FrameFit;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The pipeline for the part of the errors that sources share.
 *
 * <pre>
 *   D   a source's block of the normal matrix, less the attitude's share
 *   Z   how the five parameters of its cell move the source
 *   Q   how the six rotations move it; P = [Z Q]
 *   E   the second level's matrix
 *   F   the fit that finds the frame's rotation in a solution
 *   T   F, with one more row for a weighted sum of the parallaxes
 * </pre>
 *
 * <p>A rough inverse of the normal matrix, whose diagonal blocks need no iteration, is
 *
 * <pre>  M = inverse(D) + P H P'      H = inverse(E) - inverse(Z'D Z)</pre>
 *
 * <p>A source's covariance is its block of M, plus e e' for each of the {@link Lanes}. For a draw
 * of noise with the solution x, e = x - M b is what M misses; b is the draw's <em>load</em>, or
 * right-hand side, on the sources. The catalogue's frame takes the rotation Q F x out of every
 * solution. That turns M into (I - Q F) M (I - Q F)', and e into e - Q F e. Multiplied out,
 *
 * <pre>
 *   covariance = inverse(D) + P W P' - Q F inverse(D) - inverse(D) F'Q' + (e - P a)(e - P a)'
 * </pre>
 *
 * <p>where the matrix W gathers the terms between P and P', and the amplitudes a those of e that
 * begin with P. Both are the same for all sources of a cell, and are what this pipeline finds.
 *
 * @param solution whose files all sources have
 * @param frame the fit that sets the frame; null if priors do
 * @param ofTargets see {@link SolutionFrame#ofTargets}
 */
public record SharedPart(
    OwnPart own, Generations solution, @Nullable FrameFit frame, double[] ofTargets)
    implements Stages.Summing<Blocks> {
  /**
   * For each cell, W and a side by side; then the covariance of the {@link CommonModes}; and the
   * part of it that comes from outside the run.
   */
  static final Kind<double[]> RESULT = Kind.SCRATCH.named("of-shared");

  private static final int MODES = CommonModes.SIZE;
  private static final int TURNS = FrameRotator.SIZE;
  private static final int COLUMNS = SourceTerms.COLUMNS;

  /** The kinds of sums: P'[b T'] and Z'D Z by cell, and T [inverse(D) T', e] over all. */
  private static final int LOADS = 0;

  private static final int BLOCK = 1;
  private static final int FUNCTIONS = 2;

  @Override
  public Job job() {
    return own.job();
  }

  private int length(int cell, int kind) {
    return kind == LOADS
        ? COLUMNS * (own.loads() + MODES)
        : kind == BLOCK ? SourceBlock.MATRIX : MODES * (MODES + own.vectors());
  }

  @Override
  public void sweep(int index, ObjIntConsumer<Blocks> send) {
    BlockSums sums = new BlockSums(this::length);
    SourceTerms.forEach(
        this,
        index,
        source -> {
          sums.add(
              source.cell(),
              LOADS,
              Small.transposedTimes(
                      source.pattern(), Small.beside(source.loads(), source.functions()))
                  .data);
          sums.add(
              0,
              FUNCTIONS,
              Small.transposedTimes(
                      source.functions(),
                      Small.beside(Small.times(source.own(), source.functions()), source.vectors()))
                  .data);
          if (source.primary()) {
            DMatrixRMaj z = Small.part(source.pattern(), 0, PARAMETERS, 0, PARAMETERS);
            sums.add(
                source.cell(),
                BLOCK,
                Small.between(z, Cholesky.of(source.own()).inverse(), z).data);
          }
        });
    send.accept(sums.sums(), TOTALS);
  }

  @Override
  public Blocks addUp(List<Blocks> parts) {
    return BlockSums.of(parts, this::length).sums();
  }

  @Override
  public void gather(int key, List<Blocks> parts) {
    BlockSums sums = BlockSums.of(parts, this::length);
    int cells = job().workspace().cells(own.solution().normals()).leaves();
    int loads = own.loads();
    CoarseInverse inverse = CoarseInverse.of(job().workspace(), own.solution());
    List<DMatrixRMaj> load =
        IntStream.range(0, cells).mapToObj(cell -> sums.matrix(cell, LOADS, COLUMNS)).toList();
    double[][] solved = inverse.solve(load);
    List<DMatrixRMaj> h = inverse.blocks(cells);
    // H P'[b T'] by cell; and T M T' beside T e, with the cells' parts still to come.
    List<DMatrixRMaj> amplitudes = new ArrayList<>();
    DMatrixRMaj functions = sums.matrix(0, FUNCTIONS, MODES);
    double weight = functions.get(CommonModes.OFFSET, CommonModes.OFFSET);
    for (int cell = 0; cell < cells; cell++) {
      DMatrixRMaj a = inverse.at(cell, solved);
      if (cell < inverse.space().cells()) {
        DMatrixRMaj alone = Cholesky.of(sums.matrix(cell, BLOCK, PARAMETERS)).inverse();
        Small.add(h.get(cell), 0, 0, -1, alone);
        Small.add(
            a,
            0,
            0,
            -1,
            Small.times(alone, Small.part(load.get(cell), 0, PARAMETERS, 0, a.numCols)));
      }
      amplitudes.add(a);
      DMatrixRMaj felt =
          Small.transposedTimes(Small.part(load.get(cell), 0, COLUMNS, loads, MODES), a);
      Small.add(functions, 0, 0, 1, Small.part(felt, 0, MODES, loads, MODES));
      Small.add(
          functions, 0, MODES + own.lanes().functions(), -1, Small.part(felt, 0, MODES, 0, loads));
    }
    // The fit's own covariance holds that of its sources too.
    DMatrixRMaj outside = Small.square(ofTargets.clone());
    for (int first = 0; first < TURNS; first += 3) {
      double whole = CommonOps_DDRM.trace(Small.part(outside, first, 3, first, 3));
      double inside = CommonOps_DDRM.trace(Small.part(functions, first, 3, first, 3));
      for (int n = MODES * first; n < MODES * (first + 3) && whole > 0; n++) {
        outside.data[n] *= Math.max(0, 1 - inside / whole);
      }
    }
    DoubleStream.Builder out = DoubleStream.builder();
    DMatrixRMaj last = outside;
    for (int cell = 0; cell < cells; cell++) {
      last = inFrame(h.get(cell), amplitudes.get(cell), functions, outside);
      Arrays.stream(last.data).forEach(out);
    }
    describeModes(last, functions, weight, outside, out);
    job().store().write(RESULT, Kind.DATA, 0, out.build().toArray());
  }

  /** A cell's W and a, side by side. */
  private DMatrixRMaj inFrame(
      DMatrixRMaj h, DMatrixRMaj amplitudes, DMatrixRMaj functions, DMatrixRMaj outside) {
    DMatrixRMaj out = new DMatrixRMaj(COLUMNS, COLUMNS + own.vectors());
    DMatrixRMaj x = Small.part(amplitudes, 0, COLUMNS, own.loads(), TURNS);
    Small.add(out, 0, 0, 1, h);
    Small.add(out, 0, PARAMETERS, -1, x);
    Small.add(out, PARAMETERS, 0, -1, CommonOps_DDRM.transpose(x, null));
    Small.add(out, PARAMETERS, PARAMETERS, 1, Small.part(functions, 0, TURNS, 0, TURNS));
    Small.add(out, PARAMETERS, PARAMETERS, 1, Small.part(outside, 0, TURNS, 0, TURNS));
    Small.add(
        out,
        0,
        COLUMNS + own.lanes().functions(),
        1,
        Small.part(amplitudes, 0, COLUMNS, 0, own.loads()));
    Small.add(out, PARAMETERS, COLUMNS, 1, Small.part(functions, 0, TURNS, MODES, own.vectors()));
    return out;
  }

  /**
   * The rotations' rows are the same in every cell. {@code weight} is the sum of the parallaxes'
   * weights.
   */
  private void describeModes(
      DMatrixRMaj cell,
      DMatrixRMaj functions,
      double weight,
      DMatrixRMaj outside,
      DoubleStream.Builder out) {
    int offset = CommonModes.OFFSET;
    double perWeight = weight > 0 ? 1 / weight : 0;
    DMatrixRMaj vectors = new DMatrixRMaj(MODES, own.vectors());
    Small.add(vectors, 0, 0, -1, Small.part(cell, PARAMETERS, TURNS, COLUMNS, own.vectors()));
    Small.add(
        vectors, offset, 0, perWeight, Small.part(functions, offset, 1, MODES, own.vectors()));
    DMatrixRMaj modes = Small.outer(vectors);
    Small.add(modes, 0, 0, 1, Small.part(cell, PARAMETERS, TURNS, PARAMETERS, TURNS));

    modes.add(
        offset,
        offset,
        job().workspace().cells(own.solution().normals()).count() == 0
            ? SolutionFrame.plainZeroPoint(job().problem(), weight)
            : functions.get(offset, offset) * perWeight * perWeight);
    CommonOps_DDRM.addEquals(
        outside,
        Small.outer(
            Small.part(vectors, 0, MODES, own.lanes().ends().size(), own.inherited().numCols)));
    Stream.of(modes, outside).forEach(matrix -> Arrays.stream(matrix.data).forEach(out));
  }
}
