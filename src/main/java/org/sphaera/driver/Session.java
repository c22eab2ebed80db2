package org.sphaera.driver;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.Job;
import org.sphaera.pipeline.Workspace;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.Kind;
import org.sphaera.store.RunDirectory;
import org.sphaera.store.avro.Commit;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.SmallText;

/** One driver's stay in one run directory: the lock, the engine, and the current commit. */
final class Session implements AutoCloseable {
  static final String SCENARIO_FILE = "scenario.toml";

  private static final Set<String> SOLVER_SECTIONS = Set.of("solver", "weights");

  final RunDirectory directory;
  final Listener listener;

  private final Supplier<Engine> engine;
  private RunDirectory.@Nullable Lock lock;
  private @Nullable Commit commit;
  private @Nullable Job job;

  Session(Path root, Supplier<Engine> engine, Listener listener) {
    this.directory = new RunDirectory(root);
    this.engine = engine;
    this.listener = listener;
  }

  /** Whether a key can change between two solutions of the same run. */
  static boolean isSolverKey(Key<?> key) {
    return SOLVER_SECTIONS.contains(key.section()) && !key.equals(Keys.ATTITUDE_BIN_KNOTS);
  }

  /** Whether a key only says when to stop or what to report, so that the same solution goes on. */
  static boolean leavesIterationAlone(Key<?> key) {
    return key.equals(Keys.TOLERANCE)
        || key.equals(Keys.MAX_ITERATIONS)
        || key.equals(Keys.ATTITUDE_IN_ERRORS);
  }

  static String names(List<Key<?>> keys) {
    return keys.stream().map(Key::name).collect(Collectors.joining(", "));
  }

  Engine engine() {
    return engine.get();
  }

  Commit commit() {
    return Objects.requireNonNull(commit);
  }

  Job job() {
    return Objects.requireNonNull(job);
  }

  Scenario scenario() {
    return Commits.scenario(commit());
  }

  /**
   * Opens the run that this origin, these inputs and this scenario describe; if the directory does
   * not hold it yet, {@code work} makes it. Input that proves unusable leaves nothing behind.
   */
  void make(FirstCommit first, ReadOptions options, Scenario scenario, Runnable work) {
    Identity identity = Identity.of(first, options, scenario);
    identity.refuseAnotherRun(directory);
    engine();
    boolean existed = Files.exists(directory.root());
    lock = directory.lock();
    identity.refuseAnotherRun(directory);
    identity.write(directory);
    if (!directory.commits().isEmpty()) {
      open();
      return;
    }
    RunDirectory.delete(directory.root().resolve(RunDirectory.SCRATCH));
    try {
      work.run();
    } catch (BadInputException e) {
      directory.clear();
      RunDirectory.delete(directory.root().resolve(Identity.FILE));
      if (!existed) {
        RunDirectory.delete(directory.root());
      }
      throw e;
    }
  }

  /** Opens an existing run at its newest sound commit. */
  void open() {
    Commits.requireRun(directory);
    if (lock == null) {
      lock = directory.lock();
    }
    commit = new Recovery(directory, listener).newestSound();
    begin(scenario(), Commits.span(commit), commit.getOrigin().getShards());
  }

  /** Readies the workers for a run of this shape. */
  Job begin(Scenario scenario, Interval span, int shards) {
    job =
        new Job(
            directory.store(),
            UUID.randomUUID().toString(),
            ScenarioFiles.toToml(scenario),
            span.start(),
            span.end(),
            shards,
            engine().inMemory());
    engine().check(job);
    return job;
  }

  void commit(Commit next) {
    if (!job().inMemory()) {
      directory.commit(next);
    }
    commit = next;
  }

  /** The run's scenario, with the solver's keys as its {@code scenario.toml} has them now. */
  Scenario editedScenario() {
    Path file = directory.root().resolve(SCENARIO_FILE);
    return Files.isRegularFile(file)
        ? ScenarioFiles.parse(SmallText.read(file), file.toString())
        : scenario();
  }

  /** Runs a pipeline as a stage, whose progress shows in the files that appear for a kind. */
  <T> T run(String title, Kind<?> kind, int generation, Function<Engine, T> pipeline) {
    Listener.Stage stage = stage(title, kind, generation);
    try {
      return pipeline.apply(engine());
    } finally {
      stage.close();
    }
  }

  private Listener.Stage stage(String title, Kind<?> kind, int generation) {
    String first = directory.store().path(kind, generation, 0);
    String prefix = first.substring(0, first.lastIndexOf('-') + 1);
    Path folder = Path.of(first).resolveSibling("");
    return listener.stage(
        title,
        job().shards(),
        () ->
            (int)
                RunDirectory.list(folder).stream()
                    .map(Path::toString)
                    .filter(name -> name.startsWith(prefix) && name.endsWith(".avro"))
                    .count());
  }

  @Override
  public void close() {
    if (job != null) {
      Workspace.release(job);
    }
    if (lock != null) {
      lock.close();
    }
  }
}
