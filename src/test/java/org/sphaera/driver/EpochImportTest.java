package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sphaera.SharedData;
import org.sphaera.TinyRuns;
import org.sphaera.bench.BareEngine;
import org.sphaera.error.BadInputException;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.EpochWeights;
import org.sphaera.weights.Motion;

class EpochImportTest {
  private static final String PRE_RELEASE =
      "gaia-epoch/GAIA_DR4_PRERELEASE_EPOCH_ASTROMETRY_RAW.xml";
  private static final int SOURCES = 1500;
  private static final MockEpochs MOCK = new MockEpochs(1, 50, 0.2, 7);
  private static final Scenario FREE =
      Scenario.DEFAULTS
          .with(AttitudeKeys.PRIOR_MAS, 3.0)
          .with(Keys.FIT_CALIBRATION, true)
          .with(Keys.CALIBRATION_DEGREE, 0);
  private static final Scenario HELD =
      Scenario.DEFAULTS.with(AttitudeKeys.PRIOR_MAS, 0.0).with(Keys.SCHEME, Keys.Scheme.CG);

  @TempDir static Path archive;
  @TempDir Path folder;

  @BeforeAll
  static void writeMock() throws IOException {
    MOCK.write(archive.resolve("first.csv"), 0, 20);
    MOCK.write(archive.resolve("rest.csv"), 20, SOURCES);
  }

  private Run solve(Scenario scenario, String name, Path... files) {
    TinyRuns.quick().importEpochAstrometry(List.of(files), scenario, folder.resolve(name));
    return TinyRuns.quick().solve(folder.resolve(name), UnaryOperator.identity());
  }

  /** The RMS of the parallax errors over the formal ones. */
  private static double normalisedError(List<SolvedSource> sources) {
    return Math.sqrt(
        sources.stream()
            .filter(SolvedSource::solved)
            .mapToDouble(
                s ->
                    1000
                        * (s.astrometry().parallax()
                            - MOCK.parallax(Integer.parseInt(s.source().id())))
                        / s.formalError(2))
            .map(z -> z * z)
            .average()
            .orElseThrow());
  }

  private static List<SolvedSource> singleFits(Path file, EpochWeights weights) {
    List<SolvedSource> fits = new ArrayList<>();
    new SingleFits(2017.5, weights, Double.NaN, Motion.LINEAR, true, null)
        .forEach(file, ReadOptions.DEFAULT, fits::add);
    return fits;
  }

  private static Map<String, SolvedSource> byId(List<SolvedSource> sources) {
    return sources.stream()
        .collect(Collectors.toMap(source -> source.source().id(), source -> source));
  }

  @ParameterizedTest
  @EnumSource(names = {"CG", "HYBRID"})
  @Tag("slow")
  void theGlobalSolutionMendsWhatSingleFitsCannot(Keys.Scheme scheme) {
    Run run = solve(FREE.with(Keys.SCHEME, scheme), "run", archive);
    assertThat(run.summary().converged()).isTrue();
    assertThat(run.summary().passes()).isLessThanOrEqualTo(80);
    assertThat(run.summary().warnings()).isEmpty();
    assertThat(run.summary().shared().inherits()).contains("the archive's frame");
    assertThat(run.summary().notes())
        .anyMatch(note -> note.contains("has gained on the single fits"));
    assertThat(normalisedError(singleFits(archive.resolve("first.csv"), EpochWeights.FORMAL)))
        .isGreaterThan(10);
    assertThat(normalisedError(TinyRuns.sources(run))).isBetween(0.9, 1.15);
  }

  @Test
  void aHeldAttitudeGivesTheSingleFitsAndARepeatedTransitCountsOnce() throws IOException {
    Path file = archive.resolve("first.csv");
    Path again = MOCK.write(folder.resolve("again.csv"), 0, 3);
    Run run = solve(HELD, "run", file, again);
    Map<String, SolvedSource> fits = byId(singleFits(file, EpochWeights.FORMAL));
    assertThat(TinyRuns.sources(run))
        .hasSize(20)
        .allSatisfy(
            source -> {
              SolvedSource fit = fits.get(source.source().id());
              assertThat(source.astrometry().parallax())
                  .isCloseTo(fit.astrometry().parallax(), within(1e-4));
              // The global solution has partial derivatives of its own, from the built-in orbit.
              assertThat(source.formalError(2))
                  .isCloseTo(fit.formalError(2), withinPercentage(0.3));
            });
    assertThat(run.summary().notes()).anyMatch(note -> note.contains("once"));
  }

  @Test
  @Tag("slow")
  void theDriverReadsTheFilesThatTheWorkersCannotSee() throws IOException {
    Path file = Files.copy(archive.resolve("first.csv"), folder.resolve("local.csv"));
    File hidden = folder.resolve("hidden").toFile();
    Engine elsewhere =
        new Engine() {
          @Override
          public <M extends Serializable> void run(Stages<M> stages) {
            assertThat(file.toFile().renameTo(hidden)).isTrue();
            new BareEngine().run(stages);
            assertThat(hidden.renameTo(file.toFile())).isTrue();
          }
        };
    List<String> notes = new ArrayList<>();
    Listener listener =
        new Listener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    try (Sphaera sphaera = new Sphaera(() -> elsewhere, listener, ReadOptions.DEFAULT)) {
      sphaera.importEpochAstrometry(List.of(file), HELD, folder.resolve("far"));
      sphaera.solve(folder.resolve("far"), UnaryOperator.identity());
    }
    assertThat(notes).anyMatch(note -> note.contains("the driver reads them"));
    assertThat(TinyRuns.catalogue(folder.resolve("far")))
        .isEqualTo(TinyRuns.catalogue(solve(HELD, "near", file).directory()));
  }

  @Test
  @Tag("slow")
  void aNewCycleTakesMoreEpochAstrometry() throws IOException {
    Run first = solve(HELD, "first", archive.resolve("first.csv"));
    Path more = MOCK.write(folder.resolve("more.csv"), 20, 30);
    Run next =
        TinyRuns.quick()
            .reprocess(
                first.directory(),
                new Sphaera.Changes(null, more, null, null, s -> s),
                folder.resolve("next"));
    Run whole = solve(HELD, "whole", archive.resolve("first.csv"), more);
    assertThat(next.summary().sources()).isEqualTo(30);
    assertThat(TinyRuns.parallaxDifference(whole, next)).isLessThan(0.01);
  }

  @Test
  void anotherScanningLawIsRefused() throws IOException {
    // Turning the sky about the pole keeps every value plausible, but not together.
    List<String> lines = new ArrayList<>(Files.readAllLines(archive.resolve("first.csv")));
    for (int i = 1; i < lines.size(); i++) {
      String[] cells = lines.get(i).split(",", 4);
      cells[2] = Double.toString((Double.parseDouble(cells[2]) + 40) % 360);
      lines.set(i, String.join(",", cells));
    }
    Path file = Files.write(folder.resolve("turned.csv"), lines);
    assertThatThrownBy(() -> solve(HELD, "run", file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("turned.csv", "scanning law");
  }

  @Test
  @Tag("slow")
  void anExportedSimulationGivesItsParallaxesOneSourceAtATime() {
    Run run =
        TinyRuns.quick()
            .run(
                TinyRuns.SMALL
                    .with(Keys.INJECT_CALIBRATION_MAS, 1.0)
                    .with(Keys.FIT_CALIBRATION, true),
                folder.resolve("run"));
    run.export(Export.EPOCH_ASTROMETRY, folder.resolve("epochs.fits"));
    Map<String, SolvedSource> fits =
        byId(singleFits(folder.resolve("epochs.fits"), EpochWeights.FORMAL));
    double meanSquare =
        TinyRuns.sources(run).stream()
            .mapToDouble(
                s ->
                    1000
                        * (s.astrometry().parallax()
                            - fits.get(s.source().id()).astrometry().parallax())
                        / s.formalError(2))
            .map(z -> z * z)
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(meanSquare)).isLessThan(0.15);
  }

  @Test
  @Tag("slow")
  void theArchivesOwnAnswersComeOutOfBothWays() throws IOException {
    Path file = SharedData.file(PRE_RELEASE);
    Map<String, SolvedSource> fits = byId(singleFits(file, EpochWeights.ARCHIVE));
    Map<String, SolvedSource> held = byId(TinyRuns.sources(solve(HELD, "held", file)));
    Run usual = solve(Scenario.DEFAULTS, "usual", file);
    assertThat(usual.summary().converged()).isTrue();
    Map<String, SolvedSource> moved = byId(TinyRuns.sources(usual));
    List<String> answers = Files.readAllLines(SharedData.file("gaia-epoch/prerelease_answers.csv"));
    assertThat(answers.subList(1, answers.size()))
        .hasSize(12)
        .allSatisfy(
            line -> {
              String[] cells = line.split(",");
              double parallax = Double.parseDouble(cells[3]);
              double error = Double.parseDouble(cells[7]);
              assertThat(fits.get(cells[0]).astrometry().parallax())
                  .isCloseTo(parallax, within(1e-6));
              assertThat(fits.get(cells[0]).formalError(2) / 1000).isCloseTo(error, within(1e-6));
              assertThat(held.get(cells[0]).astrometry().parallax())
                  .isCloseTo(parallax, within(1e-4));
              assertThat(moved.get(cells[0]).astrometry().parallax())
                  .isCloseTo(parallax, within(error));
            });
  }

  @Test
  void aRadialVelocityTakesOutThePerspectiveAcceleration() {
    List<SolvedSource> fits =
        singleFits(SharedData.file("../cases/tables/17-fast-star.csv"), EpochWeights.ROBUST);
    assertThat(fits.get(0).astrometry().parallax()).isCloseTo(547, within(0.02));
    assertThat(fits.get(0).excessNoiseUas()).isZero();
  }
}
