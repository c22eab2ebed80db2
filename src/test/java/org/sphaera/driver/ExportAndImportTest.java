package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sphaera.astrometry.Units.UAS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.input.mission.AttitudeRow;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.scan.ScanningLaw;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.write.RowWriter;

class ExportAndImportTest extends ExportedRun {
  @ParameterizedTest
  @ValueSource(strings = {"csv", "fits", "avro"})
  void exportImportAndSolveGivesTheSameParallaxes(String extension) {
    Run imported = solveTables(export(original, folder, extension));
    assertThat(TinyRuns.parallaxDifference(original, imported)).isLessThan(1e-4);
    assertThat(imported.summary().rmsErrorUas()).isEmpty();
    assertThat(imported.directory().resolve("truth.csv")).doesNotExist();
  }

  @Test
  void rowsMayComeInAnyOrderAndRepeatsAreCounted() {
    Sphaera.Tables given = tables(shared, "csv");
    Path shuffled =
        rewritten(
            given.observations(),
            rows -> {
              rows.addAll(List.copyOf(rows.subList(0, 25)));
              Collections.shuffle(rows, new Random(1));
            });
    Run imported = solveTables(new Sphaera.Tables(shuffled, given.catalogue(), given.attitude()));
    assertThat(TinyRuns.parallaxDifference(original, imported)).isLessThan(1e-4);
    assertThat(imported.summary().notes())
        .anyMatch(note -> note.startsWith("25 measurements repeated"));
  }

  @Test
  void sourcesWithTooFewObservationsAreFlaggedAndLeftOut() throws IOException {
    Sphaera.Tables given = tables(shared, "csv");
    Path thinned =
        rewritten(
            given.observations(),
            rows -> {
              List<ObservationRow> oneTransit =
                  rows.stream().filter(row -> row.sourceId().equals("7")).limit(11).toList();
              rows.removeIf(row -> Set.of("7", "8").contains(row.sourceId()));
              rows.addAll(oneTransit);
            });
    Run run = solveTables(new Sphaera.Tables(thinned, given.catalogue(), given.attitude()));
    assertThat(run.summary().converged()).isTrue();
    assertThat(run.summary().warnings())
        .first()
        .asString()
        .startsWith("2 sources have too few observations");
    assertThat(TinyRuns.catalogue(run.directory()).lines())
        .filteredOn(line -> line.matches("[78],.*"))
        .hasSize(2)
        .allMatch(line -> line.matches("[78],[^,]+,[^,]+,[^,]+,,,,.*,false,.*"));
  }

  @Test
  void anAttitudeAtOtherTimesIsInterpolated() {
    ScanningLaw law = Mission.scanningLaw(SCENARIO);
    Interval span = Mission.span(SCENARIO);
    SplittableRandom random = new SplittableRandom(1);
    try (RowWriter<AttitudeRow> out = AttitudeTable.writer(folder.resolve("uneven.csv"))) {
      for (long time = span.start();
          time < span.end() + Tcb.DAY;
          time += random.nextLong(700, 1100) * Tcb.SECOND) {
        out.accept(
            new AttitudeRow(
                time,
                law.attitude(time).times(random.nextBoolean() ? 1 : -1),
                Vec3.ZERO,
                null,
                false));
      }
      out.commit();
    }
    Sphaera.Tables given = tables(shared, "csv");
    Run imported =
        solveTables(
            new Sphaera.Tables(
                given.observations(), given.catalogue(), folder.resolve("uneven.csv")));
    assertThat(TinyRuns.parallaxDifference(original, imported)).isLessThan(0.01);
  }

  @Test
  void anObservationOfAnUnknownSourceIsRefusedAndLeavesNothingBehind() {
    Sphaera.Tables given = tables(shared, "csv");
    Path stray =
        rewritten(
            given.observations(),
            rows ->
                rows.add(
                    new ObservationRow(
                        "stranger", rows.get(0).time(), false, 1, 1, false, 0, 100)));
    assertThatThrownBy(
            () -> solveTables(new Sphaera.Tables(stray, given.catalogue(), given.attitude())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("stranger");
    assertThat(folder.resolve("imported")).doesNotExist();
  }

  @Test
  void anAttitudeWithKnotsCloserThanItsStepsComesBackWhole() {
    Scenario fine =
        SCENARIO
            .with(Keys.SCALE, 0.05)
            .with(Keys.KNOT_INTERVAL_S, 15.0)
            .with(Keys.DURATION_YEARS, 0.5);
    Run first = TinyRuns.quick().simulate(fine, folder.resolve("first"));
    Sphaera.Tables tables = export(first, folder, "avro");
    Run second =
        TinyRuns.quick()
            .importTables(
                tables,
                Scenario.DEFAULTS.with(Keys.SCALE, 0.05).with(Keys.KNOT_INTERVAL_S, 15.0),
                folder.resolve("second"));
    second.export(Export.ATTITUDE, folder.resolve("again.avro"));
    Map<Long, AttitudeRow> rows = new HashMap<>();
    AttitudeTable.read(tables.attitude(), ReadOptions.DEFAULT, row -> rows.put(row.time(), row));
    assertThat(rows.size()).isGreaterThan(TinyRuns.workspace(first).problem().knots().intervals());
    assertThat(second.summary().notes()).noneMatch(note -> note.contains("smoothed"));
    List<Double> distancesUas = new ArrayList<>();
    AttitudeTable.read(
        folder.resolve("again.avro"),
        ReadOptions.DEFAULT,
        row -> {
          if (rows.containsKey(row.time())) {
            distancesUas.add(
                commanded(row).after(commanded(rows.get(row.time())).inverse()).rotation().norm()
                    / UAS);
          }
        });
    assertThat(distancesUas.size()).isGreaterThan(rows.size() - 100);
    assertThat(Collections.max(distancesUas)).isLessThan(0.01);
  }

  private static Quaternion commanded(AttitudeRow row) {
    return Quaternion.ofRotation(row.correctionUas().times(-UAS)).after(row.attitude());
  }
}
