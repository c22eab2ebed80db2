package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.UUID;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.error.BadInputException;
import org.sphaera.pipeline.Runner;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Locations;
import org.sphaera.table.ReadOptions;

/** What cannot be done rightly is refused before any work. */
class RefusalsTest {
  private static final Scenario SCENARIO =
      TinyRuns.TINY
          .with(Keys.SOURCES, 60)
          .with(Keys.KNOT_INTERVAL_S, 400.0)
          .with(Keys.TOLERANCE, 1.0);

  @TempDir Path folder;

  private final Sphaera sphaera = TinyRuns.quick();

  @Test
  void aRunThatCannotFitIsRefusedWithItsSize() {
    Path out = folder.resolve("run");
    assertThatThrownBy(
            () ->
                sphaera.simulate(
                    SCENARIO.with(Keys.SOURCES, 1_000_000_000).with(Keys.DURATION_YEARS, 30.0),
                    out))
        .hasMessageContaining("GB of disk");
    Scenario many = SCENARIO;
    for (int i = 0; i < 10; i++) {
      many = many.with(new EffectKeys("e" + i).terms(), Collections.nCopies(64, "across"));
    }
    Scenario tooMany = many;
    assertThatThrownBy(() -> sphaera.run(tooMany, out)).hasMessageContaining("640 terms");
    assertThat(out).doesNotExist();
  }

  @Test
  void aStudyKnowsHowItsCatalogueWasReadWhereverThatLies() {
    Path stars = Locations.path("s3://refusals/" + UUID.randomUUID() + "/stars.csv");
    sphaera.simulate(SCENARIO, folder.resolve("sky")).export(Export.TRUTH, stars);
    Study study = Study.of(SCENARIO.with(Keys.CATALOGUE, stars.toString()));
    assertThat(study.run(sphaera, folder.resolve("study")).rows().get(0).conclusion().status())
        .isEqualTo("converged");
    Sphaera galactic =
        new Sphaera(
            Runner.direct()::start,
            Listener.SILENT,
            new ReadOptions(Map.of(), null, Double.NaN, "galactic"));
    assertThatThrownBy(() -> study.run(galactic, folder.resolve("study")))
        .hasMessageContaining("differs in its input");
  }

  @Test
  void anImportNeedsAnOrbitAndHasThePlanetsUnlessItsTableSaysOtherwise() throws IOException {
    Run run = sphaera.simulate(SCENARIO, folder.resolve("run"));
    Sphaera.Tables tables = ExportedRun.tables(folder, "csv");
    run.export(Export.OBSERVATIONS, tables.observations());
    run.export(Export.START_CATALOGUE, tables.catalogue());
    run.export(Export.ATTITUDE, tables.attitude());
    Scenario given = Scenario.DEFAULTS.with(Keys.SCALE, 2e-4).with(Keys.KNOT_INTERVAL_S, 400.0);
    assertThat(
            sphaera
                .importTables(tables, given, folder.resolve("ours"))
                .scenario()
                .get(Keys.PLANETS))
        .isFalse();

    Files.write(
        tables.attitude(),
        Files.readAllLines(tables.attitude()).stream()
            .map(row -> row.replaceFirst("(,[^,]*){7}$", ""))
            .toList());
    assertThatThrownBy(() -> sphaera.importTables(tables, given, folder.resolve("bare")))
        .hasMessageContaining("import.built_in_orbit");
    assertThat(
            sphaera
                .importTables(
                    tables, given.with(ColumnKeys.BUILT_IN_ORBIT, true), folder.resolve("bare"))
                .scenario()
                .get(Keys.PLANETS))
        .isTrue();
  }

  @Test
  void aReaderUnderWhichASolutionWentOnIsToldSo() {
    Run early = sphaera.run(SCENARIO, folder.resolve("run"));
    sphaera.solve(early.directory(), s -> s.with(Keys.TOLERANCE, 1e-4));
    assertThatThrownBy(() -> early.export(Export.RESIDUALS, folder.resolve("residuals.csv")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("has moved on");
  }

  @Test
  void theNoiseFollowsTheExposure() {
    double[] errors =
        DoubleStream.of(60, 240)
            .map(
                spin ->
                    sphaera
                        .run(SCENARIO.with(Keys.SPIN_ARCSEC_S, spin), folder.resolve("spin" + spin))
                        .summary()
                        .rmsFormalErrorUas()
                        .get("parallax"))
            .toArray();
    assertThat(errors[0] / errors[1]).isBetween(0.9, 1.3);
  }
}
