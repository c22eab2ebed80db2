package org.sphaera.pipeline.sample;

import java.util.List;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Kind;

/** Finds what each source would add to the iteration. */
public record Weighing(Job job) implements Stages.SweepOnly {
  /**
   * For each source of a shard: its measurements, and their mean AL weight or 0 if it cannot be
   * solved.
   */
  public static final Kind<double[]> RESULT = Kind.SCRATCH.named("of-weighing");

  @Override
  public void sweep(int index) {
    Shard shard =
        Shard.of(
            job.store().read(Kind.SOURCES, Kind.DATA, index), new KnotSet(new int[0]), List.of());
    double[] found = new double[2 * shard.size()];
    job.store()
        .observations(index)
        .forEach(
            (source, observations) -> {
              found[2 * source] = observations.count;
              if (Quality.visibilityPeriods(observations.time, observations.count, i -> true)
                  >= SourceFactors.MIN_VISIBILITY_PERIODS) {
                found[2 * source + 1] = meanWeight(observations, shard.archiveVariance(source));
              }
            });
    job.store().write(RESULT, Kind.DATA, index, found);
  }

  private static double meanWeight(Observations observations, double excessVariance) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < observations.count; i++) {
      if (!Detector.acrossScan(observations.detector[i])) {
        sum += 1 / (observations.errorUas[i] * observations.errorUas[i] + excessVariance);
        count++;
      }
    }
    return sum / Math.max(1, count);
  }
}
