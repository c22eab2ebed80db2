package org.sphaera.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricsFilter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.Await;
import org.sphaera.TinyRuns;
import org.sphaera.Trees;
import org.sphaera.driver.Run;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.runner.Build;
import org.sphaera.pipeline.runner.JobNames;
import org.sphaera.pipeline.runner.RemoteWorker;
import org.sphaera.pipeline.runner.RestAddress;
import org.sphaera.pipeline.runner.ShardDeal;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspaces;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.RunDirectory;

/** What a worker keeps, counts and refuses, without a cluster around it. */
class WorkersTest {
  private static final int MB = 1_000_000;

  @TempDir Path folder;
  private final List<RunDirectory.Lock> locks = new ArrayList<>();
  private final List<Job> jobs = new ArrayList<>();

  private Job job(String name, Scenario scenario) {
    RunDirectory directory = new RunDirectory(folder.resolve(name));
    locks.add(directory.lock());
    Interval span = Mission.span(scenario);
    jobs.add(
        new Job(
            directory.store(),
            UUID.randomUUID().toString(),
            ScenarioFiles.toToml(scenario),
            span.start(),
            span.end(),
            1));
    return jobs.get(jobs.size() - 1);
  }

  @AfterEach
  void leave() {
    System.clearProperty(Workspaces.LIMIT_PROPERTY);
    jobs.forEach(Workspaces::release);
    locks.forEach(RunDirectory.Lock::close);
  }

  /** Asks for so many values of 1 MB, and counts those that had to be made. */
  private static int misses(Job job, int values) {
    int[] made = {0};
    for (int index = 0; index < values; index++) {
      job.workspace()
          .derived(
              "test",
              0,
              index,
              () -> {
                made[0]++;
                return new double[MB / Double.BYTES];
              });
    }
    return made[0];
  }

  private record Refusing(Job job) implements Stages.SweepOnly {
    @Override
    public void sweep(int shard) {
      throw new BadInputException("row 7 is wrong");
    }
  }

  @Test
  void theDefaultRunnerBringsATasksFailureBackAsItWas() {
    Refusing stages = new Refusing(job("refusing", TinyRuns.TINY));
    try (Engine engine = Runner.direct().start()) {
      assertThatThrownBy(() -> engine.run(stages))
          .isInstanceOf(BadInputException.class)
          .hasMessage("row 7 is wrong");
    }
  }

  @Test
  void twoRunsKeepTheirCaches() {
    Job one = job("one", TinyRuns.TINY);
    Job other = job("other", TinyRuns.TINY);
    assertThat(misses(one, 5) + misses(other, 5)).isEqualTo(10);
    assertThat(misses(one, 5) + misses(other, 5)).isZero();
  }

  @Test
  void theKeyBoundsARunAndThePropertyAllRuns() {
    System.setProperty(Workspaces.LIMIT_PROPERTY, "10");
    Job greedy = job("greedy", TinyRuns.TINY);
    misses(greedy, 12);
    long alone = Workspaces.cachedBytes(greedy);
    Job modest = job("modest", TinyRuns.TINY.with(Keys.CACHE_MB, 2));
    misses(modest, 12);
    assertThat(Workspaces.cachedBytes(modest)).isBetween(1L * MB, 2L * MB);
    assertThat(Workspaces.cachedBytes(greedy)).isPositive().isLessThan(alone);
    assertThat(Workspaces.cachedBytes(greedy) + Workspaces.cachedBytes(modest))
        .isLessThanOrEqualTo(10L * MB);
  }

  @Test
  @Tag("slow")
  void aWorkerFreesARunWhoseDriverHasLeft() {
    Job living = job("living", TinyRuns.TINY);
    Job ended = job("ended", TinyRuns.TINY);
    misses(living, 1);
    misses(ended, 1);
    locks.remove(1).close();
    Await.until("the cache is freed", () -> Workspaces.cachedBytes(ended) == 0);
    assertThat(Workspaces.cachedBytes(living)).isEqualTo(MB);
  }

  @Test
  void anotherBuildsJobIsRefused() {
    Stages<?> stages = new ClusterCheck(job("run", TinyRuns.TINY));
    List<String> ran = new ArrayList<>();
    new RemoteWorker<>(Build.ID, List.of(), ShardDeal.fixed(1), stages).run(() -> ran.add("own"));
    assertThatThrownBy(
            () ->
                new RemoteWorker<>("0badc0de", List.of(), ShardDeal.fixed(1), stages)
                    .run(() -> ran.add("other")))
        .cause()
        .hasMessageContainingAll("another build", "0badc0de", Build.ID);
    assertThat(ran).containsExactly("own");
    assertThat(Build.ID).matches("\\p{XDigit}{8}");
  }

  /** Checks a job with workers for whom something has been changed first. */
  private static void check(Job job, Runnable change) {
    Engine engine =
        new Engine() {
          @Override
          public <M extends Serializable> void run(Stages<M> stages) {
            change.run();
            stages.sweep(0, (message, key) -> {});
          }
        };
    ClusterCheck.run(engine, job, 1);
  }

  @Test
  void eachFaultOfAWorkerHasItsOwnMend() {
    check(job("good", TinyRuns.TINY), () -> {});
    Job blind = job("blind", TinyRuns.TINY);
    assertThatThrownBy(() -> check(blind, () -> Trees.delete(folder.resolve("blind"))))
        .cause()
        .hasMessageContainingAll("cannot see", "mounts");
    // Permissions do not stop root, but a folder in the file's place does.
    Job barred = job("barred", TinyRuns.TINY);
    Path answer = Path.of(barred.store().path(Kind.PROBE, Kind.DATA, 1), "in-the-way");
    assertThatThrownBy(() -> check(barred, answer.toFile()::mkdirs))
        .cause()
        .hasMessageContainingAll("may not write", "umask");
    Job large = job("large", TinyRuns.TINY.with(Keys.CACHE_MB, 5_000_000));
    assertThatThrownBy(() -> check(large, () -> {}))
        .cause()
        .hasMessageContainingAll("needs at least", "task.heap.size");
  }

  @Test
  void beamCountsTheObservations() {
    Run run = TinyRuns.quick().simulate(TinyRuns.TINY, folder);
    MetricsFilter filter =
        MetricsFilter.builder()
            .addNameFilter(MetricNameFilter.named("sphaera", "observations"))
            .build();
    assertThat(
            new DirectEngine(Runner.direct())
                .execute(new Simulation(TinyRuns.job(run)))
                .metrics()
                .queryMetrics(filter)
                .getCounters())
        .singleElement()
        .satisfies(
            counter ->
                assertThat(counter.getAttempted())
                    .isEqualTo(run.summary().observationsAl() + run.summary().observationsAc()));
  }

  @Test
  void aDriverKnowsItsOwnJobsAndADeadDriversInItsFolder() {
    JobNames dead = JobNames.of(job("My Run", TinyRuns.TINY).store());
    locks.remove(0).close();
    JobNames own = JobNames.of(job("My Run", TinyRuns.TINY).store());
    JobNames neighbour = JobNames.of(job("elsewhere/My Run", TinyRuns.TINY).store());
    List<String> names =
        List.of(own.name("pass-3"), dead.name("pass-3"), neighbour.name("pass-3"), "word-count");
    assertThat(names.get(0)).startsWith("sphaera-my-run-pass-3-");
    assertThat(names).filteredOn(own::isOwn).containsExactly(names.get(0));
    assertThat(names).filteredOn(own::isOrphan).containsExactly(names.get(1));
  }

  @ParameterizedTest
  @CsvSource({
    "job_manager:8081,false,job_manager,8081,/",
    "http://gateway/flink/,false,gateway,80,/flink/",
    "HTTPS://gateway/proxy/app_1,true,gateway,443,/proxy/app_1/",
    "https://[::1]:8443/,true,[::1],8443,/"
  })
  void anAddressMayBeAUrl(String text, boolean tls, String host, int port, String prefix) {
    assertThat(RestAddress.parse(text)).contains(new RestAddress(tls, host, port, prefix));
  }

  @Test
  void flinksClientAsksBehindThePrefix() throws IOException {
    List<String> asked = new CopyOnWriteArrayList<>();
    HttpServer gateway =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    gateway.createContext(
        "/",
        exchange -> {
          asked.add(exchange.getRequestURI().getPath());
          exchange.sendResponseHeaders(404, -1);
          exchange.close();
        });
    gateway.start();
    try {
      String address = "http://127.0.0.1:" + gateway.getAddress().getPort() + "/team/flink";
      assertThatThrownBy(new Runner("flink-cluster", 1, address, Map.of(), Map.of())::start)
          .hasMessageContaining("no Flink cluster answers at " + address);
    } finally {
      gateway.stop(0);
    }
    assertThat(asked).containsOnly("/team/flink/v1/overview");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "host", "ftp://host:21", "host:99999", "https://me:secret@host"})
  void otherAddressesAreRefused(String text) {
    assertThat(RestAddress.parse(text)).isEmpty();
  }
}
