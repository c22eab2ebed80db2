package org.sphaera.pipeline;

import static org.sphaera.store.run.Generations.NONE;

import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.AttitudeErrors;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/** The pipeline that gives a solution's sources covariances with the attitude's share in them. */
public record SourceCovariances(Job job, Generations solution) implements Stages.SweepOnly {

  /** Runs the pipeline, and returns the generation of its files. */
  public int run(Engine engine) {
    engine.run(this);
    return solution.state();
  }

  @Override
  public void sweep(int index) {
    Workspace workspace = job.workspace();
    Shard shard = workspace.shard(index);
    SourceFactors factors = workspace.get(Kind.SOURCE_FACTORS, solution.normals(), index);
    double[] band =
        shard.knots().gather(workspace.chunks(), AttitudeErrors.PER_KNOT, this::attitudeCovariance);
    AttitudeErrors errors = new AttitudeErrors(shard, factors, transits(index, factors), band);
    workspace.store().write(Kind.SOURCE_COVARIANCE, solution.state(), index, errors.covariances());
  }

  private double[] attitudeCovariance(int chunk) {
    Workspace workspace = job.workspace();
    int normals = solution.normals();
    return workspace.derived(
        "covariance",
        normals,
        chunk,
        () -> workspace.attitudeBlock(normals, chunk).covariance(AttitudeErrors.REACH));
  }

  private TransitOperator transits(int index, SourceFactors factors) {
    Workspace workspace = job.workspace();
    if (solution.operator() != NONE
        && !solution.linear()
        && factors.primary().equals(factors.solved())) {
      return workspace.get(Kind.TRANSITS, solution.operator(), index);
    }
    Shard shard = workspace.shard(index);
    // The partial derivatives are constant, so any point serves.
    DesignEquations.Instrument start = DesignEquations.Instrument.zero(workspace.model(), shard);
    DesignEquations equations =
        new DesignEquations(
            workspace.model(), shard, start, workspace.weights(solution.weights(), index));
    return AttitudeErrors.transits(
        shard, factors, equations, workspace.store().observations(index));
  }
}
