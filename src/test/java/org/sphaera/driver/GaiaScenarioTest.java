package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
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

  /** The least-squares rotation of errors e is zero where the sum of r x e is. */
  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void theQuasarsAloneFixTheFrame(int firstParameter) {
    List<SolvedSource> quasars =
        sources.stream().filter(s -> s.source().frameTarget() != null).toList();
    assertThat(quasars).hasSizeBetween(25, 80).allMatch(s -> s.source().truth().parallax() == 0);
    assertThat(meanTurn(quasars, firstParameter)).isLessThan(0.01);
    assertThat(meanTurn(sources, firstParameter)).isGreaterThan(0.1);
  }

  private static double meanTurn(List<SolvedSource> some, int first) {
    Vec3 sum = Vec3.ZERO;
    for (SolvedSource source : some) {
      Triad triad = source.astrometry().triad();
      double[] error = source.error();
      sum =
          sum.plus(
              triad
                  .r()
                  .cross(triad.p().times(error[first]).plus(triad.q().times(error[first + 1]))));
    }
    return sum.norm() / some.size();
  }
}
