package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.kernel.CgVectors;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.store.run.Store;

/** Runs that must be refused, must fail, or must end with figures that mean what they say. */
@Tag("slow")
class SoundEndsTest {
  private static final Scenario OUTLIERS = Scenario.load("outliers").with(Keys.SCALE, 5e-4);

  @TempDir Path folder;

  private final Sphaera sphaera = TinyRuns.quick();

  private static double chi2PerDof(Run run) {
    return run.summary().chi2() / (double) run.summary().dof();
  }

  @Test
  void moreUnknownsThanMeasurementsAreRefusedBeforeAnyWork() {
    Scenario tooFine =
        Scenario.load("calibration")
            .with(Keys.SCALE, 5e-4)
            .with(Keys.GRANULE_DAYS, 1.0)
            .with(Keys.ROWS, 7)
            .with(Keys.DURATION_YEARS, 0.8);

    assertThatThrownBy(() -> sphaera.run(tooFine, folder))
        .hasMessageContainingAll("cannot determine", "calibration.granule_days");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void andSoTheyAreInALaterCycle() {
    sphaera.run(TinyRuns.TINY.with(Keys.TOLERANCE, 1.0), folder.resolve("first"));
    Sphaera.Changes finer =
        new Sphaera.Changes(
            null,
            null,
            null,
            null,
            s -> s.with(Keys.FIT_CALIBRATION, true).with(Keys.GRANULE_DAYS, 1.0));

    assertThatThrownBy(
            () -> sphaera.reprocess(folder.resolve("first"), finer, folder.resolve("next")))
        .hasMessageContaining("cannot determine");
    assertThat(folder.resolve("next")).doesNotExist();
  }

  @Test
  void rowsBeyondTheFocalPlaneAreRefusedOnceTheyMatterAndCanThenBeGiven() {
    Run run = sphaera.simulate(TinyRuns.TINY.with(Keys.ROWS, 2), folder.resolve("simulated"));
    Sphaera.Tables tables =
        new Sphaera.Tables(
            folder.resolve("o.fits"), folder.resolve("c.csv"), folder.resolve("a.fits"));
    run.export(Export.OBSERVATIONS, tables.observations());
    run.export(Export.START_CATALOGUE, tables.catalogue());
    run.export(Export.ATTITUDE, tables.attitude());
    Path imported = folder.resolve("imported");
    sphaera.importTables(tables, TinyRuns.TINY.with(Keys.TOLERANCE, 1.0), imported);
    sphaera.solve(imported, same -> same);
    IntFunction<Run> calibrated =
        rows ->
            sphaera.reprocess(
                imported,
                new Sphaera.Changes(
                    null,
                    null,
                    null,
                    null,
                    s -> s.with(Keys.FIT_CALIBRATION, true).with(Keys.ROWS, rows)),
                folder.resolve("next"));

    assertThatThrownBy(() -> calibrated.apply(1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--set focal_plane.rows=2");
    assertThat(calibrated.apply(2).summary().converged()).isTrue();
  }

  @Test
  void aRunThatHasDivergedUnseenWritesNoCatalogue() {
    Scenario scenario = TinyRuns.TINY.with(Keys.MAX_ITERATIONS, 4);
    Run run = sphaera.run(scenario, folder);
    // As if cheap passes had led the attitude astray.
    Store store = new RunDirectory(folder).store();
    int state = TinyRuns.commit(run).getGenerations().getState();
    CgVectors attitude = store.read(Kind.ATTITUDE_STATE, state, 0);
    Arrays.setAll(attitude.x(), i -> i % 7 * 1e6);
    store.write(Kind.ATTITUDE_STATE, state, 0, attitude);

    assertThatThrownBy(() -> sphaera.run(scenario.with(Keys.MAX_ITERATIONS, 5), folder))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContaining("diverged");
    assertThat(folder.resolve("catalogue.csv")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05, 1})
  void chi2IsNearTheDegreesOfFreedomUnderAPriorOnTheAttitude(double priorMas) throws IOException {
    Path file = new MockEpochs(0, 1, 0, 3).write(folder.resolve("epochs.csv"), 0, 30, "2016-01-01");
    Scenario scenario =
        Scenario.DEFAULTS
            .with(Keys.SCHEME, Keys.Scheme.CG)
            .with(AttitudeKeys.PRIOR_MAS, priorMas)
            .with(Keys.TOLERANCE, 1.0);
    sphaera.importEpochAstrometry(List.of(file), scenario, folder.resolve("run"));

    assertThat(chi2PerDof(sphaera.solve(folder.resolve("run"), same -> same)))
        .isCloseTo(1, within(0.07));
  }

  @Test
  void andWithAPriorCatalogueThatHoldsTheSources() {
    Path first = sphaera.run(TinyRuns.TINY, folder.resolve("first")).directory();
    Run joint =
        sphaera.run(
            TinyRuns.TINY
                .with(Keys.STRIPS, 1)
                .with(Keys.NOISE_AL_UAS, 1e4)
                .with(Keys.NOISE_AC_UAS, 1e4)
                .with(Keys.NOISE_SEED, 9L)
                .with(Keys.PRIOR_CATALOGUE, first.resolve("catalogue.csv").toString()),
            folder.resolve("joint"));

    // Counting the sources' unknowns in full would give 1.08.
    assertThat(chi2PerDof(joint)).isCloseTo(1, within(0.04));
    assertThat(joint.summary().weightUpdates()).isZero();
  }

  @Test
  void robustSimpleIterationKeepsItsPrimariesAndReachesTheHybridsAnswer() {
    Run hybrid = sphaera.run(OUTLIERS, folder.resolve("hybrid"));
    Run simple = sphaera.run(OUTLIERS.with(Keys.SCHEME, Keys.Scheme.SI), folder.resolve("si"));

    assertThat(simple.summary().warnings()).isEmpty();
    assertThat(simple.summary().primarySources()).isEqualTo(hybrid.summary().primarySources());
    assertThat(TinyRuns.parallaxDifference(simple, hybrid))
        .isLessThan(0.02 * hybrid.summary().rmsFormalErrorUas().get("parallax"));
  }

  @Test
  void throwingOutMoreThanTheNoiseExplainsDrawsAWarning() {
    Scenario noisy =
        TinyRuns.TINY
            .with(Keys.SCHEME, Keys.Scheme.HYBRID)
            .with(Keys.TOLERANCE, 1.0)
            .with(Keys.ROWS, 7)
            .with(Keys.INJECT_CALIBRATION_MAS, 0.3)
            .with(Keys.MAGNITUDE_MAX, 20.0)
            .with(Keys.NOISE_MAGNITUDES, List.of(13.0, 19.0))
            .with(Keys.NOISE_FACTORS, List.of(1.0, 40.0));

    assertThat(sphaera.run(noisy, folder).summary().warnings())
        .anyMatch(text -> text.contains("many more than the noise explains"));
  }

  @ParameterizedTest
  @CsvSource({
    "outliers,hybrid,fast",
    "outliers,si,fast",
    "outliers,hybrid,symmetric-gauss-seidel",
    "gaia-full,hybrid,fast"
  })
  void theDefaultStopIsWithinAPerCentOfTheErrorsOfTheFullyConvergedSolution(
      String name, String scheme, String kernel) {
    Scenario scenario =
        Scenario.load(name)
            .with(Keys.SCALE, name.equals("outliers") ? 5e-4 : 1e-3)
            .with("solver.scheme", scheme)
            .with("solver.kernel", kernel);
    Run stopped = sphaera.run(scenario, folder);
    List<SolvedSource> early = TinyRuns.sources(stopped);
    assertThat(stopped.tolerance()).isBetween(0.011, 0.3);
    Run full =
        sphaera.solve(
            folder, s -> s.with(Keys.SCHEME, Keys.Scheme.HYBRID).with(Keys.TOLERANCE, 1e-3));
    List<SolvedSource> late = TinyRuns.sources(full);

    double meanSquare =
        IntStream.range(0, late.size())
            .filter(i -> late.get(i).solved())
            .mapToDouble(
                i ->
                    (early.get(i).correction()[PARALLAX] - late.get(i).correction()[PARALLAX])
                        / late.get(i).formalError(PARALLAX))
            .map(z -> z * z)
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(meanSquare)).isBetween(1e-5, 0.01);
  }
}
