package org.sphaera.analysis;

import java.util.List;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.StoredRun;

/**
 * What the chi-square of a good fit comes to: the measurements, less the unknowns that they must
 * determine. An unknown that a prior holds takes nothing from them, and one that it helps with
 * takes a part. Each block is judged by its own inverse.
 */
public final class DegreesOfFreedom {
  private DegreesOfFreedom() {}

  /** The unknowns of a chunk of the attitude that its priors determine. */
  private record Held(int normals) implements Tally<Double> {
    @Override
    public Double of(Workspace workspace, int chunk) {
      AttitudeBlock block = workspace.attitudeBlock(normals, chunk);
      return block.unknowns() - block.measuredUnknowns();
    }

    @Override
    public Double addUp(List<Double> parts) {
      return parts.stream().reduce(0.0, Double::sum);
    }
  }

  /** Of a run with a catalogue, whose last pass counted so many unknowns. */
  public static long of(StoredRun run, Survey survey, long unknowns) {
    // Unless priors hold them, the frame's rotations are unknowns that no measurement determines.
    double held =
        run.problem().frame().freedom()
            + survey.sum(Survey.Sum.HELD_BY_PRIORS)
            + run.place()
                .sum(
                    "Counting the unknowns",
                    run.problem().chunks().count(),
                    new Held(run.generations().normals()));
    return Math.max(1, survey.count(Survey.Sum.GOOD_MEASUREMENTS) - unknowns + Math.round(held));
  }
}
