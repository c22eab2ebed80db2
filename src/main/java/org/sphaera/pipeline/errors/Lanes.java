package org.sphaera.pipeline.errors;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.algebra.Small;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.operator.SourceLoad;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The solutions from which errors are built. A <em>lane</em> is one right-hand side of the normal
 * equations, solved by a CG of its own. The first lanes belong to functions of the effects whose
 * errors reach many sources, such as a global parameter or a lasting change of the basic angle. The
 * others are draws of noise, for all that the second level misses.
 *
 * @param generation an unused one, under which the workers cache the lanes' last points
 * @param functions the lanes before the draws
 * @param mix turns the lanes into vectors whose squares add up to a covariance: that which the
 *     functions explain, and then the draws' with the functions held fixed
 */
public record Lanes(List<End> ends, int generation, int functions, DMatrixRMaj mix)
    implements Serializable {
  /** Where a lane's solve has ended, but for a last step of alpha. */
  public record End(int lane, Generations at, double alpha) implements Serializable {
    public TrialPoint point(Job job, int generation) {
      return new TrialPoint(
          job, at, generation, Step.arrive(alpha), new double[FrameRotator.SIZE], true, lane);
    }
  }

  public int draws() {
    return ends.size() - functions;
  }

  /**
   * Each solved source's response to each lane's move from its base point, mixed: five rows a
   * source, and a column a lane.
   */
  DMatrixRMaj responses(
      Job job,
      int index,
      Shard shard,
      SourceFactors factors,
      NormalOperator.Ingredients ingredients) {
    DMatrixRMaj raw = new DMatrixRMaj(ends.size(), PARAMETERS * shard.size());
    for (int lane = 0; lane < ends.size(); lane++) {
      End end = ends.get(lane);
      double[] response = new double[raw.numCols];
      NormalOperator.of(job.problem(), end.at.delicate())
          .ofShard(ingredients)
          .apply(
              job.problem(),
              shard,
              factors,
              end.point(job, generation).instrument(shard, index, true),
              new SourceLoad(new double[0], factors.solved(), true),
              response);
      System.arraycopy(response, 0, raw.data, raw.numCols * lane, raw.numCols);
    }
    return ends.isEmpty() ? new DMatrixRMaj(raw.numCols, 0) : Small.transposedTimes(raw, mix);
  }

  /**
   * Likewise for the draws alone: the primaries' fits on an attitude that takes the sources as
   * known.
   */
  DMatrixRMaj fits(Job job, int index, int sources, UnaryOperator<double[]> placed) {
    DMatrixRMaj fits = new DMatrixRMaj(PARAMETERS * sources, draws());
    for (int draw = 0; draw < draws(); draw++) {
      End end = ends.get(functions + draw);
      double[] x =
          placed.apply(
              job.store().read(Kind.SOURCE_BASE_POINT.inLane(end.lane), end.at.basePoint(), index));
      Small.add(fits, 0, draw, 1 / Math.sqrt(draws()), DMatrixRMaj.wrap(x.length, 1, x));
    }
    return fits;
  }
}
