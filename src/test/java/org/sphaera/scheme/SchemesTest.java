package org.sphaera.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

class SchemesTest {
  private final DiagonalKernel kernel = new DiagonalKernel();

  private Outcome solve(String... assignments) {
    Scenario scenario = Scenario.DEFAULTS.with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL);
    for (String assignment : assignments) {
      scenario = scenario.with(assignment.split("=")[0], assignment.split("=")[1]);
    }
    return Schemes.solve(kernel, Settings.of(scenario, false, Settings.Past.NONE));
  }

  @ParameterizedTest
  @CsvSource({"cg,10", "cg,0.01", "cg,1e-6", "si,10", "si,0.01", "si,1e-6"})
  void theTrueErrorAtTheStopIsBelowTheToleranceButNotFarBelow(String scheme, double tolerance) {
    Outcome outcome = solve("solver.scheme=" + scheme, "solver.tolerance=" + tolerance);
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(kernel.error(outcome)).isBetween(tolerance / 50, tolerance);
  }

  @Test
  void conjugateGradientsMeetTheChebyshevBoundAndFindTheSmallestEigenvalue() {
    solve("solver.scheme=cg", "solver.tolerance=1e-5");
    double rate =
        (1 - Math.sqrt(DiagonalKernel.SMALLEST)) / (1 + Math.sqrt(DiagonalKernel.SMALLEST));
    assertThat(kernel.iterations.size())
        .isLessThan((int) (Math.log(1e-6 / 1e4) / Math.log(rate)) + 3);
    assertThat(kernel.iterations.get(kernel.iterations.size() - 1).eigenvalue())
        .isCloseTo(DiagonalKernel.SMALLEST, withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({"si,gauss-seidel", "cg,gauss-seidel", "cg,fast"})
  void anImpossibleToleranceEndsAtTheRoundingFloor(String scheme, String type) {
    kernel.noise = 1e-9;
    Outcome outcome =
        solve("solver.scheme=" + scheme, "solver.kernel=" + type, "solver.tolerance=0");
    assertThat(outcome.reason()).contains("rounding floor");
    assertThat(kernel.error(outcome)).isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"update", "quantile", "u1", "u2"})
  void thePapersCriteriaStopAtTheFirstStepThatMeetsThem(String rule) {
    assertThat(solve("solver.scheme=cg", "solver.stop=" + rule).status())
        .isEqualTo(Outcome.Status.CONVERGED);
    List<Double> values =
        kernel.iterations.stream()
            .filter(i -> i.alpha() > 0)
            .map(
                i ->
                    rule.equals("u1")
                        ? i.u1()
                        : rule.equals("u2") ? i.u2() : i.updateRms()[PARALLAX])
            .toList();
    assertThat(values.get(values.size() - 1)).isLessThan(0.01);
    assertThat(values.get(values.size() - 2)).isGreaterThan(0.01);
  }

  @Test
  void thePapersRestartFiresWhenQIsLostInRounding() {
    Outcome outcome = solve("solver.scheme=cg", "solver.restart=paper", "solver.tolerance=1e-8");
    assertThat(kernel.iterations).anyMatch(i -> i.note().equals("restart: Q did not fall"));
    assertThat(kernel.error(outcome)).isLessThan(1e-8);
  }

  @Test
  void divergenceAndNonFiniteResultsAreFailures() {
    kernel.eigenvalues[0] = 3.5;
    assertThat(solve("solver.scheme=si"))
        .matches(o -> o.status() == Outcome.Status.FAILED && o.reason().contains("diverges"));
    kernel.eigenvalues[0] = Double.NaN;
    assertThat(solve("solver.scheme=cg"))
        .matches(o -> o.status() == Outcome.Status.FAILED && o.reason().contains("not finite"));
  }

  @Test
  void stepsThatCannotBeTakenAreNotConvergence() {
    Arrays.fill(kernel.eigenvalues, -1);
    assertThat(solve("solver.scheme=cg"))
        .matches(o -> o.status() == Outcome.Status.FAILED && o.reason().contains("no way down"));
  }

  @Test
  void aMisleadingCheapOperatorIsGivenUp() {
    kernel.cheapFactor = 0.3;
    Outcome outcome = solve("solver.scheme=cg", "solver.kernel=fast");
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(kernel.error(outcome)).isLessThan(0.01);
  }

  @Test
  void aZeroPointThatHasYetToMoveKeepsCgFromStopping() {
    kernel.zeroPoint = pass -> pass < 45 ? 0.002 : 0;
    assertThat(solve("solver.scheme=cg", "solver.kernel=fast").status())
        .isEqualTo(Outcome.Status.CONVERGED);
    assertThat(kernel.iterations.size()).isBetween(45, 46);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2e-3, 5e-3, 0.02})
  void aLoneSmallEigenvalueOfEffectsIsFoundAcrossRestarts(double eigenvalue) {
    kernel.eigenvalues[0] = eigenvalue;
    Scenario scenario =
        Scenario.DEFAULTS.with(Keys.SCHEME, Keys.Scheme.CG).with(Keys.RESTART_PERIOD, 12);
    Outcome outcome = Schemes.solve(kernel, Settings.of(scenario, true, Settings.Past.NONE));
    assertThat(kernel.iterations.get(kernel.iterations.size() - 1).eigenvalue())
        .isBetween(eigenvalue, 1.5 * eigenvalue);
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(kernel.error(outcome)).isLessThan(0.01);
  }

  @Test
  void theLimitOnPassesHolds() {
    assertThat(solve("solver.scheme=cg", "solver.max_iterations=7").status())
        .isEqualTo(Outcome.Status.MAX_ITERATIONS);
    assertThat(kernel.iterations).hasSize(7);
  }

  @Test
  void theHybridAlternatesAndSaysWhy() {
    kernel.disturbance = update -> 100 * Math.pow(0.2, update);
    Outcome outcome = solve("weights.tolerance=0");
    assertThat(kernel.error(outcome)).isLessThan(0.01);
    assertThat(
            kernel.iterations.stream()
                .map(i -> i.phase().name().substring(0, 1))
                .collect(Collectors.joining()))
        .matches("C+S+C+(SC+){3,}S");
    for (int i = 1; i < kernel.iterations.size(); i++) {
      Iteration before = kernel.iterations.get(i - 1);
      if (kernel.iterations.get(i).phase() != before.phase()) {
        assertThat(before.note())
            .startsWith(before.phase() == Iteration.Phase.SI ? "to CG" : "to the weights");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"hybrid", "si"})
  void weightsThatNeverSettleAreFrozen(String scheme) {
    kernel.disturbance = update -> 1.0;
    Outcome outcome =
        solve("solver.scheme=" + scheme, "weights.mode=robust", "weights.tolerance=0");
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(kernel.weightUpdates).isLessThan(30);
    assertThat(kernel.iterations).anyMatch(i -> i.note().contains("no longer settle"));
    assertThat(kernel.error(outcome)).isLessThan(0.01);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hybrid", "si"})
  void theStatisticalStopLeavesLessThanTheWeightsTolerance(String scheme) {
    kernel.disturbance = update -> 30 * Math.pow(0.5, update);
    Outcome outcome = solve("solver.scheme=" + scheme, "weights.mode=robust");
    // All later updates together would move the solution by twice the next one at most.
    double ahead = 2 * kernel.disturbance.apply(kernel.weightUpdates);
    assertThat(outcome.status()).isEqualTo(Outcome.Status.CONVERGED);
    assertThat(kernel.error(outcome) + ahead).isLessThan(0.01 * DiagonalKernel.FORMAL_ERROR);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hybrid", "si"})
  void weightsThatAreFrozenFarFromTheirEndDrawAWarning(String scheme) {
    kernel.disturbance = update -> 10.0;

    assertThat(solve("solver.scheme=" + scheme, "weights.mode=robust").warnings())
        .singleElement()
        .asString()
        .contains("frozen at pass");
  }

  @Test
  void noLongRunOfCheapPassesGoesUnchecked() {
    Arrays.setAll(kernel.eigenvalues, i -> Math.pow(1e-6, i / 400.0));
    solve("solver.scheme=cg", "solver.kernel=fast", "solver.max_iterations=180");

    assertThat(
            kernel.iterations.stream()
                .map(i -> i.exact() ? "e" : "c")
                .collect(Collectors.joining()))
        .contains("c".repeat(40))
        .doesNotContain("c".repeat(51));
  }
}
