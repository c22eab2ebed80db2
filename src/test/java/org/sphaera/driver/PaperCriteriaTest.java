package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sphaera.TinyRuns;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;

/** The criteria of the paper's section 4.4, against their definitions applied to catalogues. */
class PaperCriteriaTest {
  private static final Scenario SCENARIO =
      TinyRuns.TINY
          .with(Keys.DURATION_YEARS, 1.2)
          .with(Keys.KNOT_INTERVAL_S, 300.0)
          .with(Keys.STRIPS, 3)
          .with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL);

  private static final double[] LEVELS = {0.5, 0.9, 0.99, 0.999, 0.9999};

  /** The quantiles come from a histogram with 20 bins a decade. */
  private static final double BIN = Math.pow(10, 1.0 / 20);

  @TempDir Path folder;

  /**
   * An update is the difference of the catalogues of two runs, one a pass longer than the other.
   */
  @ParameterizedTest
  @EnumSource(names = {"SI", "CG"})
  void theQuantilesAndRkAreThoseOfSuccessiveCatalogues(Keys.Scheme scheme) {
    double[] before = new double[SCENARIO.get(Keys.SOURCES)];
    double[] lastUpdate = before;
    for (int pass = 1; pass <= 4; pass++) {
      Run run =
          TinyRuns.quick()
              .run(SCENARIO.with(Keys.SCHEME, scheme).with(Keys.MAX_ITERATIONS, pass), folder);
      double[] now = parallaxes(run);
      double[] update = difference(now, before);
      double[] sizes = Arrays.stream(update).map(Math::abs).sorted().toArray();
      Iteration reported = run.passes().get(pass - 1).iteration();

      assertThat(reported.updateRms()[PARALLAX]).isCloseTo(rms(update), withinPercentage(0.1));
      for (int i = 0; i < LEVELS.length; i++) {
        double quantile = sizes[(int) Math.ceil(LEVELS[i] * sizes.length) - 1];
        assertThat(reported.updateQuantiles()[i]).isBetween(quantile / BIN, quantile * BIN);
      }
      if (pass > 1) {
        double correlation = meanProduct(update, lastUpdate) / (rms(update) * rms(lastUpdate));
        assertThat(reported.correlation()).isCloseTo(correlation, within(1e-3));
      }
      before = now;
      lastUpdate = update;
    }
  }

  /**
   * Updates that are rounding noise undo each other, so R_k turns negative only when nothing is
   * left to gain. However loose the tolerance, the rule must wait for that.
   */
  @Test
  void theCorrelationRuleStopsWhenOnlyRoundingIsLeft() {
    Scenario loose = SCENARIO.with(Keys.TOLERANCE, 1.0);
    Run run =
        TinyRuns.quick().run(loose.with(Keys.STOP, Keys.Stop.CORRELATION), folder.resolve("rule"));
    Run floor = TinyRuns.quick().run(loose.with(Keys.TOLERANCE, 0.0), folder.resolve("floor"));
    Run plain =
        TinyRuns.quick().run(loose.with(Keys.STOP, Keys.Stop.UPDATE), folder.resolve("plain"));

    assertThat(run.summary().reason()).contains("R_k below zero");
    double[] correlations =
        run.passes().stream()
            .mapToDouble(pass -> pass.iteration().correlation())
            .filter(Double::isFinite)
            .toArray();
    int firstSettled =
        IntStream.rangeClosed(5, correlations.length)
            .filter(end -> Arrays.stream(correlations, end - 5, end).sum() < 0)
            .findFirst()
            .orElseThrow();
    assertThat(firstSettled).isEqualTo(correlations.length);
    assertThat(rms(difference(parallaxes(run), parallaxes(floor)))).isLessThan(1e-6);
    assertThat(rms(difference(parallaxes(plain), parallaxes(floor)))).isGreaterThan(1e-3);
  }

  private static double[] parallaxes(Run run) {
    return TinyRuns.sources(run).stream().mapToDouble(s -> s.correction()[PARALLAX]).toArray();
  }

  private static double[] difference(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray();
  }

  private static double meanProduct(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).average().orElseThrow();
  }

  private static double rms(double[] values) {
    return Math.sqrt(meanProduct(values, values));
  }
}
