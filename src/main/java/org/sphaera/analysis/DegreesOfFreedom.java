package org.sphaera.analysis;

import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.StoredRun;
import org.sphaera.store.codec.Kind;
import org.sphaera.work.Threads;

/**
 * What the chi-square of a good fit comes to: the measurements, less the unknowns that they must
 * determine. An unknown that a prior holds takes nothing from them, and one that it helps with
 * takes a part. Each block is judged by its own inverse.
 */
public final class DegreesOfFreedom {
  private DegreesOfFreedom() {}

  /** Of a run with a catalogue, whose last pass counted so many unknowns. */
  public static long of(StoredRun run, long goodMeasurements, long unknowns) {
    Workspace workspace = run.workspace;
    int normals = run.generations().normals();
    // Unless priors hold them, the frame's rotations are unknowns that no measurement determines.
    double[] held = {run.problem().frame().freedom()};
    Threads.map(
        workspace.problem().chunks().count(),
        chunk -> {
          AttitudeBlock block = workspace.attitudeBlock(normals, chunk);
          return block.unknowns() - block.measuredUnknowns();
        },
        part -> held[0] += part);
    for (int index = 0; run.problem().priors().onSources() && index < run.shards(); index++) {
      SourceFactors factors = workspace.get(Kind.SOURCE_FACTORS, normals, index);
      for (int source : factors.primary().stream().toArray()) {
        SourcePrior prior = workspace.shard(index).prior(source);
        held[0] +=
            prior == null ? 0 : prior.held(factors.covariance(), SourceBlock.MATRIX * source);
      }
    }
    return Math.max(1, goodMeasurements - unknowns + Math.round(held[0]));
  }
}
