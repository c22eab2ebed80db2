package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The paper's cases and the faults of real data, at a hundredth of the paper's size. */
class PaperCasesTest {
  @TempDir static Path folder;
  private static Run a1;

  private static Scenario small(String name) {
    return Scenario.load(name)
        .with(Keys.SCALE, 1e-3)
        .with(Keys.CHUNK_KNOTS, 1500)
        .with(Keys.TOLERANCE, 1e-5);
  }

  private static Run run(String name, Scenario scenario) {
    Run run = TinyRuns.quick().run(scenario, folder.resolve(name));
    assertThat(run.summary().converged()).as(run.summary().reason()).isTrue();
    return run;
  }

  private static double parallaxError(Run run) {
    return run.summary().rmsErrorUas().get("parallax");
  }

  @BeforeAll
  static void solveA1() {
    a1 = run("a1", small("case-a1"));
  }

  @Test
  void withoutNoiseTheTruthComesBack() {
    assertThat(run("a0", small("case-a0")).summary().rmsErrorUas().values())
        .hasSize(5)
        .allMatch(error -> error < 1e-3);
  }

  @Test
  void withNoiseTheErrorsAreThePapers() {
    Summary summary = a1.summary();
    assertThat(summary.observationsAc() / 1000.0).isBetween(85.0, 90.0);
    assertThat(summary.chi2() / summary.dof()).isCloseTo(1, within(0.005));
    assertThat(parallaxError(a1)).isCloseTo(7.26, withinPercentage(10));
  }

  @Tag("slow")
  @Test
  void theStartTheKernelAndTheChunksDoNotMatter() {
    Scenario other =
        small("case-a2")
            .with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL)
            .with(Keys.CHUNK_KNOTS, 128)
            .with(Keys.SHARD_SOURCES, 50);
    assertThat(TinyRuns.parallaxDifference(a1, run("a2", other))).isLessThan(2e-5);
  }

  @Tag("slow")
  @Test
  void theTruncationErrorAtTheStopIsWithinTheTolerance() {
    Run loose = run("b-loose", small("case-b").with(Keys.TOLERANCE, 0.01));
    assertThat(TinyRuns.parallaxDifference(loose, run("b", small("case-b")))).isBetween(1e-5, 0.01);
  }

  @Tag("slow")
  @Test
  void robustWeightsFindTheFaults() {
    Run run = run("outliers", small("outliers").with(Keys.TOLERANCE, 0.01));
    Summary summary = run.summary();
    assertThat(summary.outliers().found())
        .isGreaterThan((long) (0.99 * summary.outliers().injected()))
        .isGreaterThan(8000);
    assertThat(summary.outliers().falseAlarms()).isLessThan(summary.observationsAl() / 10_000);
    assertThat(summary.binaries().found())
        .isGreaterThan((long) (0.95 * summary.binaries().injected()));
    assertThat(parallaxError(run)).isLessThan(1.1 * parallaxError(a1));
    assertThat(TinyRuns.sources(run))
        .filteredOn(source -> !source.primary())
        .hasSizeGreaterThan(30)
        .allMatch(source -> source.solved() && source.source().disturbed());
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(Keys.KernelType.class)
  void theHybridAndRobustSiAgreeWithEveryKernel(Keys.KernelType kernel) {
    Scenario scenario =
        TinyRuns.TINY
            .with(Keys.OUTLIER_RATE, 0.01)
            .with(Keys.WEIGHTING, Keys.Weighting.ROBUST)
            .with(Keys.TOLERANCE, 0.01);
    Run simple = run("robust-si", scenario.with(Keys.SCHEME, Keys.Scheme.SI));
    Run hybrid =
        run(
            "hybrid-" + kernel,
            scenario.with(Keys.SCHEME, Keys.Scheme.HYBRID).with(Keys.KERNEL, kernel));
    assertThat(TinyRuns.parallaxDifference(simple, hybrid)).isLessThan(0.05);
  }

  @Tag("slow")
  @Test
  void fixedWeightsOnFaultyDataDrawAWarning() {
    Run run =
        run("fixed", small("outliers").with(Keys.SCHEME, Keys.Scheme.CG).with(Keys.TOLERANCE, 0.1));
    assertThat(parallaxError(run)).isGreaterThan(3 * parallaxError(a1));
    assertThat(run.summary().warnings())
        .singleElement()
        .asString()
        .contains("chi2/dof", "--scheme hybrid");
  }

  @Tag("slow")
  @Test
  void aNoisyAttitudeIsChargedToItsTimeAndNotToTheSources() {
    Run run =
        run(
            "jitter",
            small("case-a1")
                .with(Keys.SCHEME, Keys.Scheme.HYBRID)
                .with(Keys.TOLERANCE, 0.1)
                .with(Keys.NOISY_STRETCHES, 2)
                .with(Keys.NOISY_DAYS, 50.0));
    double[] noisy =
        run.attitudeNoise().stream()
            .mapToDouble(Run.NoiseBin::excessNoiseUas)
            .filter(noise -> noise > 100)
            .sorted()
            .toArray();
    assertThat(noisy.length / (double) run.attitudeNoise().size()).isBetween(0.025, 0.07);
    assertThat(noisy[noisy.length / 2]).isCloseTo(500, withinPercentage(25));
    assertThat(run.summary().primarySources()).isEqualTo(1000);
    assertThat(parallaxError(run)).isLessThan(1.12 * parallaxError(a1));
  }

  @Tag("slow")
  @Test
  void anUnevenSkyConvergesIsExplainedAndCanBeFilled() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    Path north =
        Files.writeString(
            folder.resolve("north.csv"),
            IntStream.range(0, 600)
                .mapToObj(i -> random.nextDouble(360) + "," + random.nextDouble(50, 90))
                .collect(Collectors.joining("\n", "ra,dec\n", "\n")));
    Scenario scenario = Scenario.load("case-a1").with(Keys.CATALOGUE, north.toString());
    assertThat(String.join(" ", run("uneven", scenario).summary().warnings()))
        .contains("of the sky has under a tenth", "No primary star was observed");
    assertThat(run("filled", scenario.with(Keys.FILL, 1.0)).summary().sources())
        .isGreaterThan(1000);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"gaia-edr3", "gaia-successor"})
  void theRicherMissionsConvergeWithTrueErrors(String name) {
    List<SolvedSource> sources =
        TinyRuns.sources(run(name, Scenario.load(name).with(Keys.SCALE, 1e-3)));

    assertThat(
            sources.stream()
                .filter(source -> source.error() != null)
                .mapToDouble(
                    source ->
                        Math.pow(
                            source.error()[Astrometry.PARALLAX]
                                / source.formalError(Astrometry.PARALLAX),
                            2))
                .average()
                .orElseThrow())
        .isBetween(0.8, 1.25);
  }
}
