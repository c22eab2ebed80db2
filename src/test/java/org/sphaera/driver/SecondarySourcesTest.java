package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Folders;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;

/** Runs that iterate on a sample. */
class SecondarySourcesTest {
  /** Four times the stars that this attitude needs, of which most are faint. */
  private static final Scenario ALL =
      TinyRuns.BRIEF
          .with(Keys.SOURCES, 600)
          .with(Keys.MAGNITUDE_MIN, 10.0)
          .with(Keys.MAGNITUDE_MAX, 18.0)
          .with(Keys.NOISE_MAGNITUDES, List.of(13.0, 18.0))
          .with(Keys.NOISE_FACTORS, List.of(1.0, 10.0))
          .with(Keys.SCHEME, Keys.Scheme.HYBRID)
          .with(Keys.OUTLIER_RATE, 0.01)
          .with(Keys.TOLERANCE, 0.05);

  private static final Scenario SAMPLED = ALL.with(SampleKeys.MAX_PRIMARIES, 200);

  @TempDir static Path shared;
  private static Run sampled;

  @TempDir Path folder;

  @BeforeAll
  static void solve() {
    sampled = TinyRuns.quick().run(SAMPLED, shared.resolve("sampled"));
  }

  private static double normalisedError(Stream<SolvedSource> sources) {
    return Math.sqrt(
        sources
            .mapToDouble(
                s ->
                    Math.pow(
                        s.error()[Astrometry.PARALLAX] / s.formalError(Astrometry.PARALLAX), 2))
            .average()
            .orElseThrow());
  }

  @Test
  void theBrightIterateAndAllGetHonestErrors() {
    List<SolvedSource> sources = TinyRuns.sources(sampled);
    assertThat(sampled.summary().converged()).isTrue();
    assertThat(sources).hasSize(600).allMatch(SolvedSource::solved);
    assertThat(sources)
        .filteredOn(SolvedSource::primary)
        .hasSizeBetween(190, 200)
        .filteredOn(s -> s.source().magnitude() > 15)
        .hasSizeLessThan(20);
    assertThat(normalisedError(sources.stream().filter(s -> !s.primary()))).isBetween(0.88, 1.15);
    assertThat(sampled.summary().outliers().found())
        .isGreaterThan((long) (0.95 * sampled.summary().outliers().injected()));
    assertThat(sampled.summary().warnings()).noneMatch(warning -> warning.contains("threw out"));
  }

  @Test
  void everySourceIsFittedToTheInstrumentEvenFromAFarStart() throws IOException {
    Run run =
        TinyRuns.quick()
            .run(
                SAMPLED
                    .with(Keys.SCHEME, Keys.Scheme.CG)
                    .with(Keys.OUTLIER_RATE, 0.0)
                    .with(Keys.TOLERANCE, 1e-4)
                    .with(Keys.START_RANDOM_MAS, 3000.0),
                folder.resolve("run"));
    run.export(Export.RESIDUALS, folder.resolve("residuals.csv"));
    // Every source, secondary or not, must have left residuals that its parallax cannot lessen, but
    // for the AC measurements' share, whose factors are not exported.
    List<String> lines = Files.readAllLines(folder.resolve("residuals.csv"));
    List<String> names = List.of(lines.get(0).split(","));
    Map<String, double[]> sums = new HashMap<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      double error = Double.parseDouble(cells[names.indexOf("error")]);
      double factor = Double.parseDouble(cells[names.indexOf("parallax_factor")]) / error;
      Sums.add(
          new double[] {
            factor * Double.parseDouble(cells[names.indexOf("residual")]) / error, factor * factor
          },
          sums.computeIfAbsent(cells[0], id -> new double[2]));
    }
    assertThat(sums).hasSize(600);
    assertThat(sums.values()).allMatch(sum -> Math.abs(sum[0]) < 0.3 * Math.sqrt(sum[1]));
    assertThat(normalisedError(TinyRuns.sources(run).stream())).isBetween(0.88, 1.15);
  }

  @Test
  @Tag("slow")
  void aCrashAndBeamChangeNoBit() throws IOException {
    Listener crash =
        new Listener() {
          @Override
          public Stage stage(String title, int total, IntSupplier done) {
            return () -> {
              if (title.contains("secondary")) {
                throw new IllegalStateException("crash");
              }
            };
          }
        };
    TinyRuns.checked(2).simulate(SAMPLED, folder);
    assertThatThrownBy(() -> TinyRuns.quick(crash).run(SAMPLED, folder)).hasMessage("crash");
    assertThat(TinyRuns.sources(Run.open(folder))).hasSize(600);
    TinyRuns.checked(2).run(SAMPLED, folder);
    assertThat(TinyRuns.catalogue(folder)).isEqualTo(TinyRuns.catalogue(sampled.directory()));

    Files.delete(
        Collections.max(Folders.list(folder.resolve("normals"))).resolve("sources-00003.avro"));
    TinyRuns.quick().solve(folder, s -> s);
    assertThat(TinyRuns.catalogue(folder)).isEqualTo(TinyRuns.catalogue(sampled.directory()));
  }

  @Test
  void solveTakesTheKeyOnlyBeforeItsFirstPass() {
    TinyRuns.quick().simulate(ALL, folder);
    Run run = TinyRuns.quick().solve(folder, s -> s.with(SampleKeys.MAX_PRIMARIES, 200));
    assertThat(TinyRuns.parallaxDifference(run, sampled)).isLessThan(1);
    assertThatThrownBy(
            () -> TinyRuns.quick().solve(folder, s -> s.with(SampleKeys.MAX_PRIMARIES, 300)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("reprocess");
    assertThat(
            TinyRuns.quick().covariance(folder, new SourceSelection.Cone(0, 0, 180), false).means())
        .allMatch(mean -> mean.error() > 0);
  }

  @Test
  void newFaintStarsNeedNoIteration() throws IOException {
    Files.writeString(
        folder.resolve("faint.csv"),
        "source_id,ra,dec,parallax,pmra,pmdec,phot_g_mean_mag\n9001,10,20,1,0,0,18\n9002,200,-40,2,0,0,18\n");
    TinyRuns.quick()
        .simulate(
            ALL.without(Keys.SOURCES).with(Keys.CATALOGUE, folder.resolve("faint.csv").toString()),
            folder.resolve("new"))
        .export(Export.OBSERVATIONS, folder.resolve("added.csv"));
    Run next =
        TinyRuns.quick()
            .reprocess(
                sampled.directory(),
                new Sphaera.Changes(null, folder.resolve("added.csv"), null, null, s -> s),
                folder.resolve("next"));
    assertThat(next.summary().converged()).isTrue();
    assertThat(next.summary().passes()).isOne();
    assertThat(TinyRuns.parallaxDifference(sampled, next)).isLessThan(1);
    assertThat(TinyRuns.sources(next))
        .filteredOn(s -> s.source().id().equals("9002"))
        .singleElement()
        .satisfies(
            s ->
                assertThat(1000 * s.astrometry().parallax())
                    .isCloseTo(2000, within(4 * s.formalError(Astrometry.PARALLAX))));
  }
}
