package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.TinyRuns;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The real scanning law and focal plane, a Galactic sky, noise by magnitude, and quasars. */
class GaiaScenarioTest {
  @TempDir static Path folder;
  private static Run run;
  private static List<SolvedSource> sources;

  @BeforeAll
  static void solve() {
    run = TinyRuns.quick().run(Scenario.load("gaia").with(Keys.SCALE, 1e-3), folder);
    sources = TinyRuns.sources(run);
  }

  @Test
  void itConvergesToAGoodFit() {
    Summary summary = run.summary();
    assertThat(summary.converged()).as(summary.reason()).isTrue();
    assertThat(summary.unsolvedSources()).isZero();
    assertThat(summary.chi2() / summary.dof())
        .isCloseTo(1, within(4 * Math.sqrt(2.0 / summary.dof())));
  }

  /** Some 300 stars give a ratio to 4%, and the errors leave out the other stars' share. */
  @ParameterizedTest
  @CsvSource({"6, 14", "14, 17", "17, 20"})
  void theParallaxErrorsAreTheFormalOnesAtEveryMagnitude(double brightest, double faintest) {
    DoubleSummaryStatistics squares =
        sources.stream()
            .filter(s -> s.source().magnitude() >= brightest && s.source().magnitude() < faintest)
            .mapToDouble(s -> Math.pow(s.error()[PARALLAX] / s.formalError(PARALLAX), 2))
            .summaryStatistics();
    assertThat(squares.getCount()).isGreaterThan(150);
    assertThat(Math.sqrt(squares.getAverage())).isBetween(0.85, 1.2);
  }

  @Test
  void theQuasarsAloneFixTheFrame() {
    List<double[]> covariances = WeightedFrame.covariances(run);
    int[] quasars =
        IntStream.range(0, sources.size())
            .filter(i -> sources.get(i).source().frameTarget() != null)
            .toArray();
    assertThat(IntStream.of(quasars).mapToObj(sources::get))
        .hasSizeBetween(25, 80)
        .allMatch(s -> s.source().truth().parallax() == 0);
    assertThat(largestTurn(quasars, covariances)).isLessThan(0.01);
    assertThat(largestTurn(IntStream.range(0, 200).toArray(), covariances)).isGreaterThan(0.1);
  }

  /** How far the weighted rotation of some sources' errors moves any of them, uas. */
  private static double largestTurn(int[] some, List<double[]> covariances) {
    DMatrixRMaj errors =
        new DMatrixRMaj(
            IntStream.of(some)
                .boxed()
                .flatMapToDouble(i -> Arrays.stream(sources.get(i).error()))
                .toArray());
    DMatrixRMaj projection =
        WeightedFrame.projection(
            IntStream.of(some).mapToObj(sources::get).toList(),
            IntStream.of(some).mapToObj(covariances::get).toList());
    return CommonOps_DDRM.elementMaxAbs(
        CommonOps_DDRM.subtract(CommonOps_DDRM.mult(projection, errors, null), errors, null));
  }
}
