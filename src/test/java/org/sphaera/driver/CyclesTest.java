package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Units.UAS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.file.Sha256;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

class CyclesTest extends ExportedRun {
  private static Map<Path, Long> modified(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files.collect(Collectors.toMap(file -> file, file -> file.toFile().lastModified()));
    }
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
        .isEqualTo(Sha256.of(Files.readString(shifted)));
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
    // CG keeps the robust weights, with what chance has added to the errors.
    assertThat(next.summary().rmsFormalErrorUas().get("parallax"))
        .isCloseTo(2 * robust.summary().rmsFormalErrorUas().get("parallax"), withinPercentage(2));
    // Other observations have another spectrum, which this cycle must find for itself.
    assertThat(next.passes().get(0).iteration().eigenvalue()).isNaN();
  }

  @Test
  @Tag("slow")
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
  void velocitiesComeOutAsGivenAndAChangeOfEpochMakesNone() throws IOException {
    Path stars =
        Files.writeString(
            folder.resolve("stars.csv"),
            """
            source_id,ra,dec,parallax,pmra,pmdec,radial_velocity,ref_epoch
            given,10,20,5,30,40,-12.5,2000
            slow,110,-30,2,10,10,,2016
            fast,269.45,4.74,547,-800,10360,,1950
            """);
    Scenario scenario =
        SCENARIO
            .without(Keys.SOURCES)
            .with(Keys.CATALOGUE, stars.toString())
            .with(Keys.FILL, 1.0)
            .with(Keys.MAX_ITERATIONS, 2);
    Run run = TinyRuns.quick().run(scenario, folder.resolve("run"));
    Run next =
        TinyRuns.quick()
            .reprocess(
                run.directory(),
                new Sphaera.Changes(null, null, null, null, s -> s),
                folder.resolve("next"));
    for (Run cycle : List.of(run, next)) {
      List<String[]> rows =
          TinyRuns.catalogue(cycle.directory()).lines().map(line -> line.split(",", -1)).toList();
      int velocity = List.of(rows.get(0)).indexOf("radial_velocity");
      assertThat(rows.stream().skip(1).filter(row -> !row[velocity].isEmpty()))
          .map(row -> row[0] + " " + row[velocity])
          .containsExactly("given -12.5");
    }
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
}
