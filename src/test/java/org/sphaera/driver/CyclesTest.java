package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Units.UAS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.ingest.Checksums;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.mission.Mission;
import org.sphaera.mission.ScanningLaw;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.AttitudeRow;
import org.sphaera.table.AttitudeTable;
import org.sphaera.table.ObservationRow;
import org.sphaera.table.ObservationTable;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.write.RowWriter;

class CyclesTest {
  private static final Scenario SCENARIO = TinyRuns.TINY.with(Keys.SOURCES, 200);

  @TempDir static Path shared;
  private static Run original;

  @TempDir Path folder;

  @BeforeAll
  static void solveAndExport() {
    original = TinyRuns.quick().run(SCENARIO, shared.resolve("run"));
    export(original, shared, "csv");
  }

  private static Sphaera.Tables export(Run run, Path to, String extension) {
    Sphaera.Tables tables = tables(to, extension);
    run.export(Export.OBSERVATIONS, tables.observations());
    run.export(Export.START_CATALOGUE, tables.catalogue());
    run.export(Export.ATTITUDE, tables.attitude());
    return tables;
  }

  private static Sphaera.Tables tables(Path in, String extension) {
    return new Sphaera.Tables(
        in.resolve("observations." + extension),
        in.resolve("start." + extension),
        in.resolve("attitude." + extension));
  }

  private Run solveTables(Sphaera.Tables tables) {
    return solveTables(tables, 1e-5);
  }

  private Run solveTables(Sphaera.Tables tables, double tolerance) {
    Scenario scenario =
        Scenario.DEFAULTS
            .with(Keys.KNOT_INTERVAL_S, 100.0)
            .with(Keys.SCHEME, Keys.Scheme.CG)
            .with(Keys.TOLERANCE, tolerance);
    TinyRuns.quick().importTables(tables, scenario, folder.resolve("imported"));
    return TinyRuns.quick().solve(folder.resolve("imported"), UnaryOperator.identity());
  }

  private Path rewritten(Path table, Consumer<List<ObservationRow>> edit) {
    List<ObservationRow> rows = new ArrayList<>();
    ObservationTable.read(table, ReadOptions.DEFAULT, rows::add);
    edit.accept(rows);
    Path file = folder.resolve("edited.csv");
    try (RowWriter<ObservationRow> out = ObservationTable.writer(file)) {
      rows.forEach(out);
      out.commit();
    }
    return file;
  }

  private static Map<Path, Long> modified(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.collect(Collectors.toMap(file -> file, file -> file.toFile().lastModified()));
    }
  }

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
        .singleElement()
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
                time, law.attitude(time).times(random.nextBoolean() ? 1 : -1), Vec3.ZERO));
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
  void aNewCycleReachesTheColdSolutionSoonerAndLeavesTheOldOneAlone() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Sphaera.Tables given = tables(shared, "csv");
    Path shifted =
        rewritten(
            given.observations(),
            rows ->
                rows.replaceAll(
                    r ->
                        new ObservationRow(
                            r.sourceId(),
                            r.time(),
                            r.following(),
                            r.ccdRow(),
                            r.ccdStrip(),
                            r.acrossScan(),
                            r.fieldAngle() + 0.1 * r.errorUas() * UAS * random.nextGaussian(),
                            r.errorUas())));
    Map<Path, Long> before = modified(original.directory());
    Run warm =
        TinyRuns.quick()
            .reprocess(
                original.directory(),
                new Sphaera.Changes(shifted, null, null, null, s -> s.without(Keys.TOLERANCE)),
                folder.resolve("warm"));
    Run cold =
        solveTables(
            new Sphaera.Tables(shifted, given.catalogue(), given.attitude()),
            Keys.TOLERANCE.fallback());

    assertThat(TinyRuns.parallaxDifference(warm, cold)).isLessThan(Keys.TOLERANCE.fallback());
    assertThat((double) warm.summary().passes()).isLessThanOrEqualTo(0.7 * cold.summary().passes());
    assertThat(warm.summary().movedUas().get("parallax"))
        .isCloseTo(TinyRuns.parallaxDifference(warm, original), within(1e-6));
    assertThat(warm.summary().lineage()).containsExactly(original.directory().toString());
    assertThat(warm.summary().inputs().get(0).sha256())
        .isEqualTo(Checksums.ofText(Files.readString(shifted)));
    assertThat(modified(original.directory())).isEqualTo(before);
  }

  @Test
  void aNewCycleTakesNewSourcesAndALongerSpan() {
    Run whole =
        TinyRuns.quick()
            .run(
                SCENARIO
                    .with(Keys.SOURCES, 230)
                    .with(Keys.DURATION_YEARS, 3.0)
                    .with(Keys.REFERENCE_EPOCH, 2016.0),
                folder.resolve("whole"));
    whole.export(Export.OBSERVATIONS, folder.resolve("all.csv"));
    Run next =
        TinyRuns.quick()
            .reprocess(
                original.directory(),
                new Sphaera.Changes(null, folder.resolve("all.csv"), null, null, s -> s),
                folder.resolve("next"));
    assertThat(next.summary().sources()).isEqualTo(230);
    assertThat(next.summary().observationsAl()).isEqualTo(whole.summary().observationsAl());
    assertThat(TinyRuns.parallaxDifference(whole, next)).isLessThan(0.01);
  }

  @Test
  void aNewCycleInheritsRobustWeights() {
    Run robust =
        TinyRuns.quick()
            .run(
                SCENARIO
                    .with(Keys.SCHEME, Keys.Scheme.HYBRID)
                    .with(Keys.OUTLIER_RATE, 0.02)
                    .with(Keys.TOLERANCE, 0.01),
                folder.resolve("robust"));
    Run next =
        TinyRuns.quick()
            .reprocess(
                robust.directory(),
                new Sphaera.Changes(
                    null, null, null, null, s -> s.with(Keys.SCHEME, Keys.Scheme.CG)),
                folder.resolve("next"));
    assertThat(next.summary().outliers()).isEqualTo(robust.summary().outliers());
    assertThat(next.summary().movedUas().get("parallax")).isLessThan(0.01);
    assertThat(next.summary().passes()).isLessThan(6);
  }

  @Test
  void doublingEveryErrorDoublesTheFormalErrorsOfARobustRun() {
    Run robust =
        TinyRuns.quick()
            .run(
                SCENARIO.with(Keys.SCHEME, Keys.Scheme.HYBRID).without(Keys.TOLERANCE),
                folder.resolve("robust"));
    Path doubled =
        rewritten(
            tables(shared, "csv").observations(),
            rows ->
                rows.replaceAll(
                    r ->
                        new ObservationRow(
                            r.sourceId(),
                            r.time(),
                            r.following(),
                            r.ccdRow(),
                            r.ccdStrip(),
                            r.acrossScan(),
                            r.fieldAngle(),
                            2 * r.errorUas())));
    Run next =
        TinyRuns.quick()
            .reprocess(
                robust.directory(),
                new Sphaera.Changes(
                    doubled, null, null, null, s -> s.with(Keys.SCHEME, Keys.Scheme.CG)),
                folder.resolve("next"));
    assertThat(next.summary().rmsFormalErrorUas().get("parallax"))
        .isCloseTo(2 * original.summary().rmsFormalErrorUas().get("parallax"), withinPercentage(2));
    // Other observations have another spectrum, which this cycle must find for itself.
    assertThat(next.passes().get(0).iteration().eigenvalue()).isNaN();
  }

  @Test
  void anotherDegreeOfCalibrationKeepsEachTermsTrueValue() {
    Run first =
        TinyRuns.quick()
            .run(
                SCENARIO
                    .with(Keys.TOLERANCE, 1.0)
                    .with(Keys.INJECT_CALIBRATION_MAS, 1.0)
                    .with(Keys.FIT_CALIBRATION, true),
                folder.resolve("first"));
    Run next =
        TinyRuns.quick()
            .reprocess(
                first.directory(),
                new Sphaera.Changes(
                    null, null, null, null, s -> s.with(Keys.CALIBRATION_DEGREE, 1)),
                folder.resolve("next"));
    Map<String, Double> truth =
        first.fitted().stream()
            .collect(Collectors.toMap(term -> term.parameter().name(), Run.Fitted::truth));
    assertThat(next.fitted())
        .isNotEmpty()
        .hasSizeLessThan(truth.size())
        .allSatisfy(term -> assertThat(term.truth()).isEqualTo(truth.get(term.parameter().name())));
  }

  @Test
  void theRadialMotionFollowsTheSolvedParallaxAndNotTheTrueOne() throws IOException {
    Path stars =
        Files.writeString(
            folder.resolve("near.csv"),
            "source_id,ra,dec,parallax,pmra,pmdec,radial_velocity\nnear,269.45,4.74,547,-800,10360,-110\n");
    Run run =
        TinyRuns.quick()
            .run(
                SCENARIO
                    .without(Keys.SOURCES)
                    .with(Keys.CATALOGUE, stars.toString())
                    .with(Keys.FILL, 1.0),
                folder.resolve("run"));
    assertThat(TinyRuns.sources(run))
        .filteredOn(source -> source.source().id().equals("near"))
        .singleElement()
        .satisfies(
            near -> {
              for (Astrometry values : List.of(near.source().reference(), near.astrometry())) {
                assertThat(values.radialMotion())
                    .isCloseTo(-110 * values.parallax() / 4.740470446, withinPercentage(1e-4));
              }
              assertThat(near.error()[2]).isCloseTo(0, within(4 * near.formalError(2)));
            });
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
    assertThat(rows.size()).isGreaterThan(TinyRuns.workspace(first).knots().intervals());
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
