package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The {@code calibration} scenario, whose globals nearly cancel with the parallax zero point. */
class CalibrationTest {
  private static final Scenario SCENARIO =
      Scenario.load("calibration").with(Keys.SCALE, 1e-3).with(Keys.CHUNK_KNOTS, 1500);

  @TempDir static Path shared;
  private static Run fitted;

  @TempDir Path folder;

  @BeforeAll
  static void solve() {
    fitted = TinyRuns.quick().run(SCENARIO, shared.resolve("fitted"));
  }

  private static double smallestEigenvalue(Run run) {
    List<Run.Pass> passes = run.passes();
    return passes.get(passes.size() - 1).iteration().eigenvalue();
  }

  /** Without the slopes across the CCDs, which the 21 deg fields of this scale let mimic a tilt. */
  @Test
  @Tag("slow")
  void theGlobalsAddNoSlowMode() {
    Run plain = TinyRuns.quick().run(TinyRuns.SMALL, folder.resolve("plain"));
    Run hasCoarseSpace =
        TinyRuns.quick()
            .run(SCENARIO.with(Keys.CALIBRATION_DEGREE, 0), folder.resolve("hasCoarseSpace"));
    assertThat(smallestEigenvalue(hasCoarseSpace)).isGreaterThan(smallestEigenvalue(plain) / 2);
    assertThat(hasCoarseSpace.summary().passes())
        .isLessThanOrEqualTo(3 * plain.summary().passes() / 2);
  }

  @Test
  void whatWasInjectedComesBackWithinItsErrors() {
    assertThat(fitted.fitted())
        .filteredOn(each -> each.parameter().global())
        .hasSize(5)
        .allSatisfy(
            global ->
                assertThat(global.value()).isCloseTo(global.truth(), within(3 * global.error())));
    assertThat(
            fitted.fitted().stream()
                .filter(term -> term.parameter().name().contains("_al_"))
                .mapToDouble(term -> Math.pow((term.value() - term.truth()) / term.error(), 2))
                .average()
                .orElseThrow())
        .isBetween(0.8, 1.6);
  }

  @Test
  @Tag("slow")
  void theTruncationErrorAtTheStopIsWithinTheTolerance() {
    Run finer = TinyRuns.quick().run(SCENARIO.with(Keys.TOLERANCE, 1e-5), folder);
    assertThat(TinyRuns.parallaxDifference(fitted, finer)).isBetween(1e-5, 0.01);
  }

  /** Gamma is far off, so that the first update of the mean parallax is mostly its doing. */
  @Test
  void theBorderForeseesTheShiftOfTheParallaxes() {
    Scenario scenario =
        TinyRuns.SMALL
            .with(Keys.SCHEME, Keys.Scheme.SI)
            .with(Keys.START_RANDOM_MAS, 0.0)
            .with(Keys.START_SYSTEMATIC_MAS, 0.0)
            .with(Keys.INJECT_GAMMA, 1.0)
            .with(Keys.FIT_GAMMA, true)
            .with(Keys.MAX_ITERATIONS, 2);
    Run run = TinyRuns.quick().run(scenario, folder);
    double foreseen = TinyRuns.commit(run).getJournal().get(0).getResult().getZeroPoint();
    Run before =
        TinyRuns.quick().run(scenario.with(Keys.MAX_ITERATIONS, 1), shared.resolve("first"));
    assertThat(meanParallaxUas(run) - meanParallaxUas(before))
        .isCloseTo(foreseen, withinPercentage(10));
  }

  private static double meanParallaxUas(Run run) {
    return TinyRuns.sources(run).stream()
        .mapToDouble(source -> source.correction()[Astrometry.PARALLAX])
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"modes-00001.avro", "corner-00000.avro"})
  void aDamagedBorderIsMadeAgain(String name) throws IOException {
    Scenario scenario =
        TinyRuns.TINY
            .with(Keys.FIT_GAMMA, true)
            .with(Keys.KNOT_INTERVAL_S, 40.0)
            .with(Keys.CHUNK_KNOTS, 128);
    Run whole = TinyRuns.quick().run(scenario, folder.resolve("whole"));
    Path damaged = folder.resolve("damaged");
    TinyRuns.quick().run(scenario.with(Keys.MAX_ITERATIONS, 6), damaged);
    Path file = damaged.resolve("normals/00001").resolve(name);
    assertThat(file).exists();
    Files.writeString(file, "junk");
    assertThat(TinyRuns.parallaxDifference(whole, TinyRuns.quick().run(scenario, damaged)))
        .isLessThan(2e-5);
  }
}
