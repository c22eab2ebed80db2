package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

class CovarianceTest {
  private static final Scenario SCENARIO =
      TinyRuns.BRIEF
          .with(Keys.TOLERANCE, 0.01)
          .with(Keys.STRIPS, 3)
          .with(Keys.FIT_CALIBRATION, true)
          .with(Keys.FIT_COS, List.of(2));
  private static final SourceSelection PATCH = new SourceSelection.Cone(100, 20, 25);

  @TempDir static Path shared;
  private static Run run;
  private static DenseSystem dense;

  @BeforeAll
  static void solve() throws IOException {
    run = TinyRuns.quick().run(SCENARIO, shared.resolve("run"));
    dense = new DenseSystem(run, shared.resolve("system"));
  }

  @Test
  void theMeansErrorsFollowFromTheDenseInverseAndTheRunStaysAsItWas() throws IOException {
    String catalogue = TinyRuns.catalogue(run.directory());
    Covariance found = TinyRuns.quick().covariance(run.directory(), PATCH, false);
    List<SolvedSource> members =
        TinyRuns.sources(run).stream().filter(s -> found.ids().contains(s.source().id())).toList();
    DMatrixRMaj inverse = dense.covariance(members.stream().map(s -> s.source().id()).toList());
    assertThat(members).hasSizeBetween(3, 20);
    assertThat(found.means())
        .hasSize(3)
        .allSatisfy(
            mean -> {
              int j = Astrometry.NAMES.indexOf(mean.parameter());
              double[] weights =
                  members.stream().mapToDouble(s -> Math.pow(s.formalError(j), -2)).toArray();
              double variance = 0;
              for (int a = 0; a < weights.length; a++) {
                for (int b = 0; b < weights.length; b++) {
                  variance += weights[a] * weights[b] * inverse.get(5 * a + j, 5 * b + j);
                }
              }
              assertThat(1000 * mean.error())
                  .isCloseTo(
                      Math.sqrt(variance) / Arrays.stream(weights).sum(), withinPercentage(0.3));
            });
    assertThat(TinyRuns.catalogue(TinyRuns.quick().solve(run.directory(), s -> s).directory()))
        .isEqualTo(catalogue);
    try (Sphaera beam = TinyRuns.checked(2)) {
      assertThat(beam.covariance(run.directory(), PATCH, false).means()).isEqualTo(found.means());
    }
  }

  @Test
  void badSelectionsAndUnsolvedRunsAreRefused(@TempDir Path folder) {
    Sphaera sphaera = TinyRuns.quick();
    assertThatThrownBy(
            () ->
                sphaera.covariance(
                    run.directory(), new SourceSelection.Ids(List.of("3", "nobody")), false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nobody");
    assertThatThrownBy(
            () -> sphaera.covariance(run.directory(), new SourceSelection.Cone(1, 1, 1e-3), false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("give a larger radius");
    sphaera.simulate(TinyRuns.TINY, folder);
    assertThatThrownBy(() -> sphaera.covariance(folder, PATCH, false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("solve");
  }
}
