package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Units.ARCSEC;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Vec3;
import org.sphaera.input.mission.AttitudeRow;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.simulation.TrueAttitude;
import org.sphaera.statistics.AttitudeEvent;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.write.RowWriter;

@Tag("slow")
class UnkindSatelliteTest {
  private static final Scenario SMALL =
      TinyRuns.SMALL.with(Keys.DURATION_YEARS, 2.5).with(Keys.SCHEME, Keys.Scheme.HYBRID);

  @TempDir Path folder;

  private Run run(Scenario scenario, String name) {
    return TinyRuns.quick().run(scenario, folder.resolve(name));
  }

  @Test
  void smoothWanderLeavesTheParallaxesAlone() {
    Run run =
        run(
            SMALL
                .with(Keys.SCHEME, Keys.Scheme.CG)
                .with(Keys.NOISE_ADDED, false)
                .with(AttitudeKeys.WANDER_ARCSEC, 10.0),
            "run");
    assertThat(run.summary().rmsErrorUas().get("parallax")).isLessThan(0.3);
    assertThat(run.summary().attitude().rmsCorrectionAlUas()).isGreaterThan(3e6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "inject.calibration_mas | 0.5 | fit.calibration",
        "inject.basic_angle_sin_mas | [0, 0, 1] | [3] to fit.basic_angle_sin",
        "attitude.thruster_uas | 500 | mission.knot_interval_s"
      })
  void whatIsInjectedAndNotFittedIsNamed(String key, String value, String mend) {
    List<String> warnings = run(SMALL.with(key, value), "run").summary().warnings();
    assertThat(warnings)
        .filteredOn(text -> text.contains("have a pattern"))
        .singleElement()
        .asString()
        .contains(mend);
  }

  @Test
  void noisyStretchesAndOutliersAreNeitherPatternsNorEvents() {
    Run run =
        run(
            SMALL
                .with(Keys.OUTLIER_RATE, 0.01)
                .with(Keys.BINARY_FRACTION, 0.1)
                .with(Keys.NOISY_STRETCHES, 8),
            "run");
    assertThat(run.summary().warnings()).isEmpty();
    assertThat(run.attitudeEvents()).isEmpty();
    // The archive's chi-square has the attitude's excess noise in its variances.
    double perMeasurement =
        TinyRuns.sources(run).stream()
            .filter(SolvedSource::primary)
            .mapToDouble(source -> source.quality().chi2AlongScan() / source.quality().alongScan())
            .average()
            .orElseThrow();
    assertThat(perMeasurement).isBetween(0.9, 1.05);
  }

  @Test
  void largeClanksAreListedWithTheirTimesAndSizes() {
    Scenario scenario =
        SMALL.with(AttitudeKeys.CLANKS_PER_HOUR, 0.5).with(AttitudeKeys.CLANK_MAS, 0.5);
    Run run = run(scenario, "run");
    Mission mission = TinyRuns.workspace(run).problem().mission();
    Map<Long, Double> clanks =
        new TrueAttitude(run.scenario(), mission.reference()).clanksMas(mission.reference());
    long knot = mission.knots().spacing();
    List<AttitudeEvent> events = run.attitudeEvents();
    assertThat(events)
        .hasSizeBetween((int) (0.7 * clanks.size()), clanks.size())
        .hasSizeGreaterThan(4);
    assertThat(events)
        .allSatisfy(
            event ->
                assertThat(clanks.entrySet())
                    .anySatisfy(
                        clank -> {
                          assertThat(event.type()).isEqualTo(AttitudeEvent.Type.CLANK);
                          assertThat(event.time()).isCloseTo(clank.getKey(), within(knot / 2));
                          assertThat(event.size() / clank.getValue()).isBetween(0.5, 1.6);
                        }));
    assertThat(run.directory().resolve("events.csv")).content().hasLineCount(events.size() + 1);
  }

  @Test
  void noiseInAnImportedAttitudeDoesNotEnterTheSolution() {
    Scenario plain = SMALL.with(Keys.SCHEME, Keys.Scheme.CG);
    Run clean = run(plain, "clean");
    Sphaera.Tables tables =
        new Sphaera.Tables(
            folder.resolve("observations.avro"),
            folder.resolve("start.csv"),
            folder.resolve("noisy.csv"));
    clean.export(Export.OBSERVATIONS, tables.observations());
    clean.export(Export.START_CATALOGUE, tables.catalogue());
    clean.export(Export.ATTITUDE, folder.resolve("attitude.csv"));
    SplittableRandom random = new SplittableRandom(3);
    try (RowWriter<AttitudeRow> out = AttitudeTable.writer(tables.attitude())) {
      AttitudeTable.read(
          folder.resolve("attitude.csv"),
          ReadOptions.DEFAULT,
          row -> {
            Vec3 turn =
                new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                    .times(ARCSEC);
            out.accept(
                new AttitudeRow(
                    row.time(),
                    Quaternion.ofRotation(turn).after(row.attitude()),
                    row.correctionUas(),
                    row.observer(),
                    false));
          });
      out.commit();
    }
    TinyRuns.quick()
        .importTables(
            tables, Scenario.DEFAULTS.with(Keys.SCHEME, Keys.Scheme.CG), folder.resolve("noisy"));
    Run noisy = TinyRuns.quick().solve(folder.resolve("noisy"), UnaryOperator.identity());
    // So much in quadrature adds 8%.
    assertThat(TinyRuns.parallaxDifference(clean, noisy))
        .isLessThan(0.4 * clean.summary().rmsErrorUas().get("parallax"));
  }

  @Test
  void planetsThatAreModelledLeaveNoTraceAndOthersDo() {
    Scenario quiet = TinyRuns.TINY.with(Keys.NOISE_ADDED, false);
    assertThat(
            run(quiet.with(Keys.PLANETS, true), "modelled").summary().rmsErrorUas().get("parallax"))
        .isLessThan(0.003);
    assertThat(
            run(quiet.with(Keys.INJECT_PLANETS, true), "injected")
                .summary()
                .rmsErrorUas()
                .get("parallax"))
        .isBetween(0.05, 3.0);
  }

  @Test
  void anotherNoiseSeedKeepsTheSky() throws IOException {
    Run first = run(TinyRuns.TINY, "first");
    Run second = run(TinyRuns.TINY.with(Keys.NOISE_SEED, 2L), "second");
    assertThat(second.directory().resolve("truth.csv"))
        .hasSameTextualContentAs(first.directory().resolve("truth.csv"));
    assertThat(TinyRuns.parallaxDifference(first, second))
        .isCloseTo(
            Math.sqrt(2) * first.summary().rmsErrorUas().get("parallax"), withinPercentage(30));
  }

  /** Under formal weights: robust ones take the measurements of the largest hits for outliers. */
  @Test
  void largeHitsAreListedWithTheirTimesAndSizes() {
    Run run =
        run(
            SMALL
                .with(Keys.SCHEME, Keys.Scheme.CG)
                .with(AttitudeKeys.HITS_PER_DAY, 15.0)
                .with(AttitudeKeys.HIT_MAS_S, 0.5),
            "run");
    Mission mission = TinyRuns.workspace(run).problem().mission();
    Map<Long, Double> hits =
        new TrueAttitude(run.scenario(), mission.reference()).hitsMasS(mission.reference());

    assertThat(run.attitudeEvents())
        .filteredOn(event -> event.type() == AttitudeEvent.Type.HIT)
        .hasSizeBetween(hits.size() / 3, hits.size())
        .allSatisfy(
            event ->
                assertThat(hits.entrySet())
                    .anySatisfy(
                        hit -> {
                          assertThat(event.time())
                              .isCloseTo(hit.getKey(), within(mission.knots().spacing()));
                          assertThat(event.size() / hit.getValue()).isBetween(0.4, 1.8);
                        }));
  }

  @Test
  void allOfItTogetherIsSolvedToTheFormalErrors() {
    Run run = run(Scenario.load("gaia-full").with(Keys.SCALE, 1.5e-3), "run");
    double[] z =
        TinyRuns.sources(run).stream()
            .filter(source -> source.error() != null)
            .mapToDouble(source -> source.error()[PARALLAX] / source.formalError(PARALLAX))
            .toArray();

    assertThat(run.summary().converged()).as(run.summary().reason()).isTrue();
    assertThat(z).hasSizeGreaterThan(1000);
    assertThat(Math.sqrt(Arrays.stream(z).map(v -> v * v).average().orElseThrow()))
        .isBetween(0.9, 1.2);
    assertThat(run.summary().globals().get("basic_angle_c2").value()).isCloseTo(0.6, within(0.02));
  }
}
