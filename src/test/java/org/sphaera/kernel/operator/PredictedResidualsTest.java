package org.sphaera.kernel.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.ExactResiduals;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.GroupedEquations;
import org.sphaera.kernel.source.SourceResiduals;
import org.sphaera.pipeline.task.OperatorFiles;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Keys;
import org.sphaera.store.run.Generations;

class PredictedResidualsTest {
  @Test
  void theyAreTheResidualsThatTheAstrometryGivesAtTheChangedInstrument(@TempDir Path folder) {
    Workspace workspace =
        TinyRuns.workspace(
            TinyRuns.quick()
                .simulate(
                    TinyRuns.BRIEF.with(Keys.FIT_CALIBRATION, true).with(Keys.FIT_COS, List.of(2)),
                    folder));
    Problem problem = workspace.problem();
    Shard shard = workspace.shard(0);
    Shard.Measurements measurements = workspace.store().observations(0);
    LinearOperator linear = new OperatorFiles(workspace, Generations.EMPTY, 0).linear();
    float[] atStart = new float[linear.weight().length];
    DesignEquations.atStart(
        problem,
        shard,
        null,
        measurements,
        (source, equations) -> {
          for (int i = 0; i < equations.observations().count; i++) {
            atStart[equations.firstMeasurement() + i] = (float) equations.residual()[i];
          }
        });

    // Both parts of the change shift a measurement by about 1000 uas.
    SplittableRandom random = new SplittableRandom(5);
    DesignEquations.Instrument change = DesignEquations.Instrument.zero(problem, shard);
    Arrays.setAll(change.attitude(), i -> 1000 * random.nextGaussian());
    Arrays.setAll(change.effects(), i -> random.nextGaussian());
    double[] x = new double[PARAMETERS * shard.size()];
    SourceResiduals predicted = new PredictedResiduals(linear.model(), shard, atStart, x, change);
    SourceResiduals exact =
        new ExactResiduals(new DesignEquations(problem, shard, change, null), x);

    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    measurements.forEach(
        (source, observations) -> {
          GroupedEquations found = predicted.of(source, observations);
          double[] expected = exact.of(source, observations).h();
          assertThat(found.count()).isEqualTo(observations.count);
          for (int i = 0; i < observations.count; i++) {
            squares.accept(Math.pow(found.h()[i] - expected[i], 2));
          }
        });
    assertThat(squares.getCount()).isGreaterThan(10_000);
    assertThat(Math.sqrt(squares.getAverage())).isLessThan(1);
  }
}
