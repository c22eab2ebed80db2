package org.sphaera.kernel.pass;

import java.io.Serializable;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Blocks;
import org.sphaera.kernel.Functionals;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.calibration.CouplingSums;
import org.sphaera.kernel.calibration.MimickedFrames;
import org.sphaera.kernel.coarse.CellColumns;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;

/**
 * A shard's contribution to the instrument's normal matrix.
 *
 * @param attitude {@link AttitudeBlock#PER_KNOT} values a knot
 * @param ofModes the modes' columns of the {@link CoarseSpace}'s Y
 * @param ofCells its other columns
 * @param coarse the sums for its E
 */
public record InstrumentNormals(
    double[] attitude, double[][] ofModes, CellColumns ofCells, Blocks coarse, OfEffects effects) {
  /** No normals, for a pass that reuses them. */
  public static final InstrumentNormals NONE =
      new InstrumentNormals(
          new double[0], new double[0][], CellColumns.NONE, Blocks.NONE, OfEffects.NONE);

  /**
   * The effects' own matrix, on and off its diagonal, and the sums for their {@link
   * MimickedFrames}.
   */
  public record OfEffects(double[] diagonal, Blocks couplings, Blocks frames)
      implements Serializable {
    public static final OfEffects NONE = new OfEffects(new double[0], Blocks.NONE, Blocks.NONE);
  }

  /** Sums them, as a visitor of the sources. */
  public static final class Summer implements SourceLoop.Visitor {
    private final Shard shard;
    private final boolean withEffects;
    private final boolean withFrames;
    private final double[] band;
    private final CoarseNormals coarse;
    private final double[] diagonal;
    private final CouplingSums couplings;
    private final BlockSums frames;

    public Summer(Problem problem, Shard shard, SkyCells cells, boolean withEffects) {
      this.shard = shard;
      this.withEffects = withEffects;
      withFrames = cells.chosen();
      band = new double[AttitudeBlock.PER_KNOT * shard.knots().capacity()];
      coarse = new CoarseNormals(problem, shard, cells);
      diagonal = new double[withEffects ? problem.effects().size() : 0];
      couplings = new CouplingSums(problem.effects());
      frames = new BlockSums(MimickedFrames.length(problem.effects()));
    }

    @Override
    public void visit(int source, DesignEquations equations, double[] residual, boolean primary) {
      if (primary) {
        coarse.add(equations, band);
      }
      if (primary && withEffects) {
        equations.effects().addSquares(equations.weight, diagonal);
        couplings.add(equations.effects(), equations.weight, equations.observations().count);
        if (withFrames) {
          FrameSums.add(equations, frames);
        }
      }
    }

    /** A visitor to follow this one, which adds the {@link Functionals} with these terms. */
    public SourceLoop.Visitor ofFunctions(double[] terms, SourceFactors factors) {
      Map<Integer, Map<Integer, DMatrixRMaj>> bySource = Functionals.byThrees(terms);
      return (source, equations, residual, primary) -> {
        if (bySource.containsKey(source)) {
          coarse.addFunctions(equations, factors.of(source), bySource.get(source), primary);
        }
      };
    }

    public InstrumentNormals sums() {
      return new InstrumentNormals(
          band,
          coarse.ofModes,
          coarse.columns(shard.knots()),
          coarse.blocks(),
          new OfEffects(diagonal, couplings.sums(), frames.sums()));
    }
  }
}
