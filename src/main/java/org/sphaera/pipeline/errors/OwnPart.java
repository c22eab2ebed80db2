package org.sphaera.pipeline.errors;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Small;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.CacheCosts;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.OperatorFiles;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.AttitudeErrors;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The pipeline for the part of each source's errors that needs no sum over the sky: its block with
 * the attitude's share, and its vectors e and loads b, as {@link SharedPart} has them.
 *
 * @param solution with a coarse level
 * @param inherited a root of the covariance of the {@link CommonModes} that a prior catalogue has;
 *     it may have no column
 */
public record OwnPart(Job job, Generations solution, Lanes lanes, DMatrixRMaj inherited)
    implements Stages.SweepOnly {
  /**
   * For each source of a shard, five rows of its block, its vectors and its loads, side by side.
   */
  public static final Kind<double[]> RESULT = Kind.SCRATCH.named("of-errors");

  /** With no more shards than these, every transit counts in the attitude's share. */
  private static final int FEW_SHARDS = 16;

  /** The same for other shards. */
  public OwnPart of(Job other) {
    return new OwnPart(other, solution, lanes, inherited);
  }

  /** The number of vectors. The last ones have {@link #loads}. */
  int vectors() {
    return lanes.functions() + loads();
  }

  int loads() {
    return lanes.draws() + inherited.numCols;
  }

  int width() {
    return PARAMETERS + vectors() + loads();
  }

  @Override
  public void sweep(int index) {
    Workspace workspace = job.workspace();
    write(
        index,
        workspace.shard(index),
        workspace.get(Kind.SOURCE_FACTORS, solution.normals(), index),
        new OperatorFiles(workspace, solution, index),
        index,
        x -> x);
  }

  /**
   * {@code placed} takes a vector of the iteration's shard {@code iterated} to the sources of this
   * one.
   */
  public void write(
      int index,
      Shard shard,
      SourceFactors factors,
      NormalOperator.Ingredients operator,
      int iterated,
      UnaryOperator<double[]> placed) {
    double[] band =
        shard
            .knots()
            .gather(job.problem().chunks(), AttitudeErrors.PER_KNOT, this::attitudeCovariance);
    double[] blocks =
        new AttitudeErrors(shard, factors, operator.transits(), band, job.shards() > FEW_SHARDS)
            .covariances();
    DMatrixRMaj responses = lanes.responses(job, index, shard, factors, operator);
    DMatrixRMaj fits = lanes.fits(job, iterated, shard.size(), placed);
    DMatrixRMaj out = new DMatrixRMaj(PARAMETERS * shard.size(), width());
    Small.add(out, 0, PARAMETERS, 1, responses);
    for (int source : factors.solved().stream().toArray()) {
      int row = PARAMETERS * source;
      DMatrixRMaj own = Small.at(blocks, SourceBlock.MATRIX * source, PARAMETERS, PARAMETERS);
      Small.add(out, row, 0, 1, own);
      double acts = factors.primary().get(source) ? 1 : 0;
      if (acts > 0 && lanes.draws() > 0) {
        DMatrixRMaj fit = Small.part(fits, row, PARAMETERS, 0, lanes.draws());
        DMatrixRMaj load = Small.times(Cholesky.of(factors.of(source)).inverse(), fit);
        Small.add(
            out,
            row,
            PARAMETERS + lanes.functions(),
            1,
            CommonOps_DDRM.subtract(fit, Small.times(own, load), null));
        Small.add(out, row, PARAMETERS + vectors(), 1, load);
      }
      SourcePrior prior = shard.prior(source);
      if (prior != null && inherited.numCols > 0) {
        // A shared error of the priors is a load, and the solution moves by M times it.
        DMatrixRMaj load =
            Small.times(
                Small.square(prior.normals()),
                Small.times(CommonModes.pattern(shard.triads()[source]), inherited));
        Small.add(out, row, PARAMETERS + lanes.ends().size(), -1, Small.times(own, load));
        Small.add(out, row, width() - inherited.numCols, acts, load);
      }
    }
    job.store().write(RESULT, Kind.DATA, index, out.data);
  }

  private double[] attitudeCovariance(int chunk) {
    Workspace workspace = job.workspace();
    return workspace.derived(
        CacheCosts.COVARIANCE,
        solution.normals(),
        chunk,
        () -> workspace.attitudeBlock(solution.normals(), chunk).covariance(AttitudeErrors.REACH));
  }
}
