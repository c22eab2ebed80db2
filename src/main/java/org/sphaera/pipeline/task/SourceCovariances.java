package org.sphaera.pipeline.task;

import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.statistics.AttitudeErrors;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/** The pipeline that gives a solution's sources covariances with the attitude's share in them. */
public record SourceCovariances(Job job, Generations solution) implements Stages.SweepOnly {

  @Override
  public void sweep(int index) {
    Workspace workspace = job.workspace();
    workspace
        .store()
        .write(
            Kind.SOURCE_COVARIANCE,
            solution.state(),
            index,
            of(
                workspace.shard(index),
                workspace.get(Kind.SOURCE_FACTORS, solution.normals(), index),
                new OperatorFiles(workspace, solution, index).transits()));
  }

  /** Those of a shard, laid out as {@link SourceFactors#covariance}. */
  public double[] of(Shard shard, SourceFactors factors, TransitOperator transits) {
    double[] band =
        shard
            .knots()
            .gather(job.problem().chunks(), AttitudeErrors.PER_KNOT, this::attitudeCovariance);
    return new AttitudeErrors(shard, factors, transits, band).covariances();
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
