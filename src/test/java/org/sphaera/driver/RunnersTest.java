package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.Runner;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;

@Tag("slow")
class RunnersTest {
  /** Short, but through all pipelines, with exact and cheap passes and several chunks. */
  static final Scenario SCENARIO =
      TinyRuns.BRIEF
          .with(Keys.KNOT_INTERVAL_S, 40.0)
          .with(Keys.CHUNK_KNOTS, 128)
          .with(Keys.SCHEME, Keys.Scheme.HYBRID)
          .with(Keys.OUTLIER_RATE, 0.01)
          .with(Keys.FIT_GAMMA, true)
          .with(Keys.ATTITUDE_IN_ERRORS, true)
          .with(Keys.MAX_ITERATIONS, 8);

  @TempDir static Path reference;
  @TempDir Path folder;

  @BeforeAll
  static void solveOnOneThread() {
    assertThat(TinyRuns.checked(1).run(SCENARIO, reference).passes())
        .anyMatch(pass -> !pass.iteration().exact());
  }

  private void assertSameCatalogue(Runner runner) throws IOException {
    try (Sphaera sphaera = new Sphaera(runner::start, Listener.SILENT, ReadOptions.DEFAULT)) {
      sphaera.run(SCENARIO, folder.resolve("run"));
    }
    assertThat(TinyRuns.catalogue(folder.resolve("run"))).isEqualTo(TinyRuns.catalogue(reference));
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "flink-local"})
  void givesTheSameBits(String runner) throws IOException {
    assertSameCatalogue(Runner.load(runner).withParallelism(2));
  }

  @Test
  void anUnreachableClusterIsNamedBeforeAnyWork() throws IOException {
    Runner runner =
        new Runner("flink-cluster", 2, "127.0.0.1:" + Servers.freePort(), Map.of(), Map.of());
    assertThatThrownBy(() -> assertSameCatalogue(runner))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContaining("no Flink cluster answers at " + runner.address());
    assertThat(folder.resolve("run")).doesNotExist();
  }
}
