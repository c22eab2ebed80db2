package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sphaera.TinyRuns;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.run.Generations;

/** Solutions and covariances against dense ones, through every operator. */
class OperatorsTest {
  private static final List<String> IDS = List.of("3", "77", "140");

  @ParameterizedTest
  @EnumSource(NormalOperator.class)
  void cheapPassesFindTheDenseSolutionAndItsCovariance(
      NormalOperator operator, @TempDir Path folder) throws IOException {
    Scenario scenario =
        switch (operator) {
          case TRANSIT -> TinyRuns.PACKED;
          case LINEAR ->
              TinyRuns.BRIEF
                  .with(Keys.STRIPS, 3)
                  .with(Keys.INJECT_CALIBRATION_MAS, 1.0)
                  .with(Keys.FIT_CALIBRATION, true)
                  .with(Keys.FIT_COS, List.of(2));
          case UNPACKED -> TinyRuns.TINY;
        };
    Run run = TinyRuns.quick().run(scenario.with(Keys.TOLERANCE, 1e-4), folder.resolve("run"));
    DenseSystem dense = new DenseSystem(run, folder.resolve("system"));
    assertThat(
            NormalOperator.of(
                TinyRuns.workspace(run).problem(), Generations.of(TinyRuns.commit(run)).delicate()))
        .isEqualTo(operator);
    assertThat(run.summary().exactPasses()).isLessThan(run.summary().passes() / 2);

    run.forEachSource(
        source ->
            assertThat(dense.correction(source.source().id(), "parallax"))
                .isCloseTo(0, within(5e-4)));
    Covariance found =
        TinyRuns.quick().covariance(run.directory(), new SourceSelection.Ids(IDS), true);
    DMatrixRMaj expected = dense.covariance(found.ids());
    for (int i = 0; i < expected.numRows; i++) {
      for (int j = 0; j < expected.numCols; j++) {
        double scale = Math.sqrt(expected.get(i, i) * expected.get(j, j));
        assertThat(1e6 * found.matrix()[i][j])
            .as("row %d, column %d", i, j)
            .isCloseTo(expected.get(i, j), within(2e-3 * scale));
      }
    }
  }
}
