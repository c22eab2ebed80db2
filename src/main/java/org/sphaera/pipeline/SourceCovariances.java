package org.sphaera.pipeline;

import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.OperatorFiles;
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
        shard
            .knots()
            .gather(
                workspace.problem().chunks(), AttitudeErrors.PER_KNOT, this::attitudeCovariance);
    AttitudeErrors errors =
        new AttitudeErrors(
            shard, factors, new OperatorFiles(workspace, solution, index).transits(), band);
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
}
