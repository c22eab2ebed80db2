package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;

class PredictedPassTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itFindsWhatAnExactPassWouldAndSurvivesAStop(boolean withEffects) throws IOException {
    Scenario robust =
        Scenario.load("outliers")
            .with(Keys.SCALE, 1e-3)
            .with(Keys.DURATION_YEARS, 2.0)
            .with(Keys.FIT_CALIBRATION, withEffects)
            .with(Keys.FIT_COS, withEffects ? List.of(2) : List.of());
    Sphaera sphaera = TinyRuns.quick();
    Run whole = sphaera.run(robust, folder.resolve("whole"));
    Iteration predicted =
        whole.passes().stream()
            .map(Run.Pass::iteration)
            .filter(pass -> pass.phase() == Iteration.Phase.SI && !pass.exact())
            .findFirst()
            .orElseThrow();
    Scenario stopped = robust.with(Keys.MAX_ITERATIONS, predicted.pass());

    // Under a tolerance of the user's, every pass after a weight update is exact.
    Iteration exact =
        last(sphaera.run(stopped.with(Keys.TOLERANCE, 1e-3), folder.resolve("exact")));
    assertThat(exact.exact()).isTrue();
    assertThat(predicted.weightChange()).isEqualTo(exact.weightChange());
    assertThat(predicted.q()).isCloseTo(exact.q(), withinPercentage(1e-3));
    assertThat(predicted.rho()).isCloseTo(exact.rho(), withinPercentage(1));
    assertThat(predicted.updateRms()[2]).isCloseTo(exact.updateRms()[2], withinPercentage(1));
    assertThat(last(whole).exact()).isTrue();

    Run resumed = sphaera.run(stopped, folder.resolve("resumed"));
    sphaera.solve(resumed.directory(), scenario -> scenario.with(Keys.MAX_ITERATIONS, 200));
    assertThat(TinyRuns.catalogue(resumed.directory()))
        .isEqualTo(TinyRuns.catalogue(whole.directory()));
  }

  private static Iteration last(Run run) {
    return run.passes().get(run.passes().size() - 1).iteration();
  }
}
