package org.sphaera.driver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.Await;
import org.sphaera.TinyRuns;
import org.sphaera.Trees;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.Runner;
import org.sphaera.pipeline.Simulation;
import org.sphaera.pipeline.task.Job;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.table.ReadOptions;

/**
 * The life of one real cluster, which is too dear to start for each test. It begins without a
 * TaskManager, gains one of one slot and one of six, and loses the second at the end.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class ClusterTest {
  private static final Scenario SHORT = TinyRuns.PACKED.with(Keys.MAX_ITERATIONS, 2);

  @TempDir static Path folder;
  private static Servers servers;

  @BeforeAll
  static void start() throws IOException {
    servers = new Servers(folder);
    servers.startS3();
    servers.run("start", "bin/sphaera-cluster", "start", "0");
    TinyRuns.quick().run(SHORT, folder.resolve("short"));
  }

  @AfterAll
  static void stop() {
    servers.close();
  }

  private static Runner runner(int parallelism) {
    return Runner.load(servers.file("runner.toml").toString()).withParallelism(parallelism);
  }

  private static void run(Runner runner, Scenario scenario, Path out) {
    try (Sphaera sphaera = new Sphaera(runner::start, Listener.SILENT, ReadOptions.DEFAULT)) {
      sphaera.run(scenario, out);
    }
  }

  /** A driver in a process of its own. */
  private static Process driver(String name, String command, Scenario scenario, String out)
      throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".toml"), ScenarioFiles.toToml(scenario));
    String runner = servers.file("runner.toml").toString();
    return servers.start(
        name,
        "bin/sphaera",
        command,
        file.toString(),
        "--out",
        out,
        "--runner",
        runner,
        "--threads",
        "1");
  }

  private static void awaitJob(Process driver, String name, String job) {
    Await.until(
        job + " runs",
        () -> {
          assertThat(driver.isAlive()).as(() -> servers.log(name)).isTrue();
          return servers.unfinishedJobs().stream().anyMatch(running -> running.contains(job));
        });
  }

  private static void assertDirectRunnersBits(Path run) throws IOException {
    assertThat(TinyRuns.catalogue(run)).isEqualTo(TinyRuns.catalogue(folder.resolve("short")));
  }

  @Test
  @Order(1)
  void anOrphanedJobIsCancelledAndTheWaitForASlotHasALimit() {
    Path out = folder.resolve("orphaned");
    Job orphan = TinyRuns.job(TinyRuns.quick().simulate(SHORT, out));
    Runner impatient =
        new Runner(
            "flink-cluster",
            1,
            "http://" + runner(1).address() + "/",
            Map.of(),
            Map.of("slot.request.timeout", "1 s"));
    try (Engine engine = runner(1).start()) {
      CompletableFuture<Void> job =
          CompletableFuture.runAsync(() -> engine.run(new Simulation(orphan)));
      Await.until("the job waits", () -> !servers.unfinishedJobs().isEmpty());
      assertThatThrownBy(() -> run(impatient, SHORT, out))
          .hasMessageContainingAll("no task slot to give for 1 s", "slot.request.timeout");
      assertThat(servers.unfinishedJobs()).isEmpty();
      assertThatThrownBy(job::join).hasMessageContaining("simulation pipeline");
    }
  }

  @Test
  @Order(2)
  void aKilledDriversJobLeavesNoTraceInTheNextRun() throws IOException {
    // Long enough to outlive the start of the next run. It waits for the first TaskManager.
    Path out = folder.resolve("reused");
    Process killed =
        driver(
            "killed", "simulate", Scenario.load("case-a1").with(Keys.SCALE, 0.03), out.toString());
    Await.until(
        "it waits", () -> !killed.isAlive() || servers.log("killed").contains("waiting up"));
    servers.run("add", "bin/sphaera-cluster", "add");
    awaitJob(killed, "killed", "sphaera-reused-simulation");
    killed.destroyForcibly().onExit().join();
    Trees.delete(out);
    run(runner(1), SHORT, out);
    assertDirectRunnersBits(out);
    assertThat(servers.unfinishedJobs()).isEmpty();
  }

  @Test
  @Order(3)
  void onS3AnInterruptedDriverLeavesNoJobAndTheNextGoesOn() throws IOException {
    servers.awaitS3();
    String uri = "s3://" + Servers.BUCKET + "/a run";
    Process first = driver("first", "run", SHORT, uri);
    awaitJob(first, "first", "sphaera-a-run-pass-2");
    // The JVM ends in the same way on this signal as on Ctrl-C's, which a test may inherit as
    // ignored.
    first.destroy();
    first.onExit().join();
    assertThat(servers.unfinishedJobs()).isEmpty();

    int status = driver("second", "run", SHORT, uri).onExit().join().exitValue();
    assertThat(status).as(servers.log("second")).isEqualTo(3);
    Path objects = servers.objects().resolve("a run");
    assertDirectRunnersBits(objects);
    assertThat(objects.resolve("report.html")).isNotEmptyFile();
    assertThat(objects.resolve("tallies")).doesNotExist();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (file.startsWith(objects) || file.toString().endsWith(".log")) {
          assertThat(Files.readString(file, ISO_8859_1)).doesNotContain(Servers.SECRET);
        }
      }
    }
  }

  @Test
  @Order(4)
  void aRunSurvivesTheLossOfATaskManagerWithSixSlots() throws IOException {
    servers.run("add", "env", "SPHAERA_WORKER_SLOTS=6", "bin/sphaera-cluster", "add");
    Scenario scenario = RunnersTest.SCENARIO.with(Keys.SHARD_SOURCES, 19);
    TinyRuns.quick().run(scenario, folder.resolve("whole"));
    Path out = folder.resolve("bereft");
    CompletableFuture<Void> run = CompletableFuture.runAsync(() -> run(runner(7), scenario, out));
    Await.until(
        "a pass runs",
        () ->
            run.isDone()
                || servers.unfinishedJobs().stream().anyMatch(job -> job.contains("-pass-4-")));
    long victim = Long.parseLong(Files.readString(servers.file("taskmanager-2.pid")).strip());
    assertThat(ProcessHandle.of(victim).orElseThrow().destroyForcibly()).isTrue();
    assertThat(run).isNotDone();
    run.join();
    assertThat(TinyRuns.catalogue(out)).isEqualTo(TinyRuns.catalogue(folder.resolve("whole")));
    assertThat(servers.file("taskmanager-1.log"))
        .content()
        .contains("Working on " + out, "Freed the cache of s3://");
    assertThat(servers.file("taskmanager-2.log")).content().contains("Working on " + out);
  }
}
