package org.sphaera.driver.session;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Listener;
import org.sphaera.driver.ingest.FirstCommit;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.runner.Workspaces;
import org.sphaera.pipeline.task.Job;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.Kind;
import org.sphaera.store.RunDirectory;
import org.sphaera.store.avro.Commit;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.SmallText;

/** One driver's stay in one run directory: the lock, the engine, and the current commit. */
public final class Session implements AutoCloseable {
  public static final String SCENARIO_FILE = "scenario.toml";

  public final RunDirectory directory;
  public final Listener listener;

  private final Supplier<Engine> engine;
  private RunDirectory.@Nullable Lock lock;
  private @Nullable Commit commit;
  private @Nullable Job job;

  public Session(Path root, Supplier<Engine> engine, Listener listener) {
    this.directory = new RunDirectory(root);
    this.engine = engine;
    this.listener = listener;
  }

  public Engine engine() {
    return engine.get();
  }

  public Commit commit() {
    return Objects.requireNonNull(commit);
  }

  public Job job() {
    return Objects.requireNonNull(job);
  }

  public Scenario scenario() {
    return Commits.scenario(commit());
  }

  /**
   * Opens the run that this origin, these inputs and this scenario describe; if the directory does
   * not hold it yet, {@code work} makes it. Input that proves unusable leaves nothing behind.
   */
  public void make(FirstCommit first, ReadOptions options, Scenario scenario, Runnable work) {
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
  public void open() {
    Commits.requireRun(directory);
    if (lock == null) {
      lock = directory.lock();
    }
    commit = new Recovery(directory, listener).newestSound();
    begin(scenario(), Commits.span(commit), commit.getOrigin().getShards());
  }

  /** Readies the workers for a run of this shape. */
  public Job begin(Scenario scenario, Interval span, int shards) {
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

  public void commit(Commit next) {
    if (!job().inMemory()) {
      directory.commit(next);
    }
    commit = next;
  }

  /** The run's scenario, with the solver's keys as its {@code scenario.toml} has them now. */
  public Scenario editedScenario() {
    Path file = directory.root().resolve(SCENARIO_FILE);
    return Files.isRegularFile(file)
        ? ScenarioFiles.parse(SmallText.read(file), file.toString())
        : scenario();
  }

  /** Runs a pipeline as a stage, whose progress shows in the files that appear for a kind. */
  public <T> T run(String title, Kind<?> kind, int generation, Function<Engine, T> pipeline) {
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
      Workspaces.release(job);
    }
    if (lock != null) {
      lock.close();
    }
  }
}
