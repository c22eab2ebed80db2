package org.sphaera.pipeline.errors;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.algebra.Small;
import org.sphaera.astrometry.Triad;
import org.sphaera.comparison.Difference;
import org.sphaera.comparison.FrameFit;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.codec.Kind;

/**
 * One source's terms in the equations of {@link SharedPart}.
 *
 * @param own inverse(D)
 * @param vectors e, before its cell's part is taken out
 * @param loads b
 * @param pattern P = [Z Q]
 * @param functions T': its factors in the frame's fit F, and in a weighted sum of the parallaxes
 */
record SourceTerms(
    int source,
    int cell,
    boolean primary,
    DMatrixRMaj own,
    DMatrixRMaj vectors,
    DMatrixRMaj loads,
    DMatrixRMaj pattern,
    DMatrixRMaj functions) {
  /** The columns of P. */
  static final int COLUMNS = PARAMETERS + FrameRotator.SIZE;

  /** Visits the solved sources of a shard. */
  static void forEach(SharedPart plan, int index, Consumer<SourceTerms> visitor) {
    OwnPart part = plan.own();
    Workspace workspace = plan.job().workspace();
    Shard shard = workspace.shard(index);
    SourceFactors factors = workspace.get(Kind.SOURCE_FACTORS, plan.solution().normals(), index);
    double[] x = workspace.sources(plan.solution().state(), index).x();
    SkyCells cells = workspace.cells(part.solution().normals());
    FrameFit frame = plan.frame() == null ? null : plan.frame().copy();
    DMatrixRMaj all =
        DMatrixRMaj.wrap(
            PARAMETERS * shard.size(),
            part.width(),
            workspace.store().read(OwnPart.RESULT, Kind.DATA, index));
    for (int source : factors.solved().stream().toArray()) {
      int row = PARAMETERS * source;
      Triad triad = shard.triads()[source];
      boolean primary = factors.primary().get(source);
      boolean held = factors.holdsParallax(source);
      DMatrixRMaj own = Small.part(all, row, PARAMETERS, 0, PARAMETERS);
      DMatrixRMaj functions = new DMatrixRMaj(PARAMETERS, CommonModes.SIZE);
      Difference member =
          frame == null ? null : SolutionFrame.difference(shard, factors, x, source);
      double[][] rows = frame == null || member == null ? new double[0][] : frame.influence(member);
      for (int i = 0; i < Math.min(rows.length, FrameRotator.SIZE); i++) {
        Small.add(functions, 0, i, 1, DMatrixRMaj.wrap(PARAMETERS, 1, rows[i]));
      }
      functions.set(
          PARALLAX, CommonModes.OFFSET, primary && !held ? 1 / own.get(PARALLAX, PARALLAX) : 0);
      int cell = cells.holding(triad.r());
      visitor.accept(
          new SourceTerms(
              source,
              cell,
              primary,
              own,
              Small.part(all, row, PARAMETERS, PARAMETERS, part.vectors()),
              Small.part(all, row, PARAMETERS, PARAMETERS + part.vectors(), part.loads()),
              pattern(cells, cell, triad, held),
              functions));
    }
  }

  static DMatrixRMaj pattern(SkyCells cells, int cell, Triad triad, boolean heldParallax) {
    return Small.beside(
        Small.square(SkyCells.pattern(cells.centre(cell), triad, heldParallax)),
        FrameRotator.pattern(triad));
  }
}
