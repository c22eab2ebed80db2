package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.Runner;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;
import org.sphaera.table.ReadOptions;

class RunnersTest {
  /** Short, but through all pipelines, with exact and cheap passes and several chunks. */
  private static final Scenario SCENARIO =
      TinyRuns.TINY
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

  private void assertSameCatalogue(Runner runner, Listener listener) throws IOException {
    try (Sphaera sphaera = new Sphaera(runner::start, listener, ReadOptions.DEFAULT)) {
      sphaera.run(SCENARIO, folder.resolve("run"));
    }
    assertThat(TinyRuns.catalogue(folder.resolve("run"))).isEqualTo(TinyRuns.catalogue(reference));
  }

  private int cluster(int port, String... arguments) throws IOException, InterruptedException {
    ProcessBuilder script =
        new ProcessBuilder(
            Stream.concat(Stream.of("bin/sphaera-cluster"), Stream.of(arguments)).toList());
    script.environment().put("SPHAERA_CLUSTER_DIR", folder.resolve("cluster").toString());
    script.environment().put("SPHAERA_CLUSTER_PORT", Integer.toString(port));
    return script
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("script.log").toFile())
        .start()
        .waitFor();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"direct", "flink-local"})
  void givesTheSameBits(String runner) throws IOException {
    assertSameCatalogue(Runner.load(runner).withParallelism(2), Listener.SILENT);
  }

  @Test
  void aClusterGivesTheSameBitsThoughItLosesATaskManager()
      throws IOException, InterruptedException {
    int port = freePort();
    try {
      assertThat(cluster(port, "start", "2"))
          .as(Files.readString(folder.resolve("script.log")))
          .isZero();
      long victim =
          Long.parseLong(Files.readString(folder.resolve("cluster/taskmanager-2.pid")).strip());
      assertSameCatalogue(
          Runner.load(folder.resolve("cluster/runner.toml").toString()),
          new Listener() {
            @Override
            public void iteration(Iteration iteration, double seconds) {
              if (iteration.pass() == 5) {
                assertThat(ProcessHandle.of(victim).orElseThrow().destroyForcibly()).isTrue();
              }
            }
          });
      for (String worker : List.of("taskmanager-1.log", "taskmanager-2.log")) {
        assertThat(folder.resolve("cluster").resolve(worker))
            .content()
            .contains("Working on " + folder.resolve("run"));
      }
    } finally {
      cluster(port, "stop");
    }
  }

  @Test
  void anUnreachableClusterIsNamedBeforeAnyWork() throws IOException {
    Runner runner = new Runner("flink-cluster", 2, "127.0.0.1:" + freePort(), Map.of(), Map.of());
    assertThatThrownBy(() -> assertSameCatalogue(runner, Listener.SILENT))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContaining("no Flink cluster answers at " + runner.address());
    assertThat(folder.resolve("run")).doesNotExist();
  }
}
