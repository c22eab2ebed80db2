package org.sphaera.run;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Listener;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.Folders;
import org.sphaera.file.SmallText;
import org.sphaera.file.Temporary;
import org.sphaera.mission.Interval;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.errors.SolutionFrame;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.pipeline.task.Workspaces;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Locations;
import org.sphaera.store.Places;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.StoredSample;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.store.run.Store;
import org.sphaera.store.run.Upgrade;
import org.sphaera.work.LongStep;

/** One driver's stay in one run directory: the lock, the engine, and the current commit. */
public final class Session implements AutoCloseable, Tally.Place {
  public static final String SCENARIO_FILE = "scenario.toml";

  /**
   * Up to so many sources, the driver reads them sooner than a pipeline starts. Its own threads do
   * for ten times as many.
   */
  private static final int FEW_SOURCES = 20_000;

  public final RunDirectory directory;
  public final Listener listener;

  private final Supplier<Engine> engine;
  private RunDirectory.@Nullable Lock lock;
  private @Nullable Commit commit;
  private @Nullable Job job;
  private @Nullable Store asked;
  private @Nullable SolutionFrame frame;
  private boolean checked;
  private boolean shared;

  public Session(Path root, Supplier<Engine> engine, Listener listener) {
    this.directory = new RunDirectory(root);
    this.engine = engine;
    this.listener = listener;
  }

  /**
   * A session that asks something of a run, and changes nothing in it. Its scratch files lie in a
   * folder of its own: a temporary one, or if the workers are elsewhere, one within the run.
   */
  public static Session asking(StoredRun run, Supplier<Engine> engine, Listener listener) {
    boolean within =
        engine.get().hasRemoteWorkers()
            && (Locations.isRemote(run.directory()) || Files.isWritable(run.directory()));
    Path parent = within ? run.directory() : Temporary.folder();
    for (Path old : within ? Folders.list(parent) : List.<Path>of()) {
      if (String.valueOf(old.getFileName()).matches("\\.sphaera-[0-9a-f-]{36}")
          && !Files.isSymbolicLink(old)) {
        new RunDirectory(old).removeIfAbandoned();
      }
    }
    Session session =
        new Session(parent.resolve(".sphaera-" + UUID.randomUUID()), engine, listener);
    try {
      session.lock = session.directory.lock();
      session.asked = run.directory.store(run.commit);
      session.commit = run.commit;
      session.begin(run.scenario(), Commits.span(run.commit), run.shards());
      return session;
    } catch (RuntimeException e) {
      session.close();
      throw e;
    }
  }

  /** Lets a run be made beside other files, as in a study, whose folders are its own. */
  public void shareFolder() {
    shared = true;
  }

  /**
   * Keeps the frame of the solution that is about to be committed, so that its results need not fit
   * it again.
   */
  public void knowFrame(SolutionFrame fitted) {
    frame = fitted;
  }

  /** The run as of the last commit, whose sources this session's workers are to read. */
  public StoredRun stored() {
    if (job().store().sample()) {
      beginWhole(scenario());
    }
    return StoredRun.open(directory.root()).readBy(this, frame);
  }

  public Engine engine() {
    return engine.get();
  }

  public Commit commit() {
    return Objects.requireNonNull(commit);
  }

  @Override
  public Workspace workspace() {
    return job().workspace();
  }

  public Job job() {
    return Objects.requireNonNull(job);
  }

  public Scenario scenario() {
    return Commits.scenario(commit());
  }

  /**
   * Opens the run that an identity describes; if the directory does not hold it yet, {@code work}
   * makes it. Input that proves unusable leaves nothing behind.
   *
   * @return whether it was made now
   */
  public boolean make(Identity identity, Runnable work) {
    identity.refuseAnotherRun(directory, shared);
    engine();
    boolean existed = Files.exists(directory.root());
    lock = directory.lock();
    identity.refuseAnotherRun(directory, shared);
    Path identityFile = directory.root().resolve(Identity.FILE);
    boolean committed = !directory.commits().isEmpty();
    // On an object store, the files of an attempt that committed nothing are in no manifest.
    if (!committed && (!Files.exists(identityFile) || Locations.isRemote(directory.root()))) {
      directory.clear();
    }
    if (!Files.exists(identityFile)) {
      directory.writeText(Identity.FILE, identity.text());
    }
    if (committed) {
      open();
      return false;
    }
    directory.clearScratch();
    try {
      work.run();
      return true;
    } catch (BadInputException e) {
      directory.clear();
      directory.remove(List.of(Identity.FILE));
      close();
      OwnFiles.named(directory.root(), Places.LOCK::equals).remove();
      if (!existed) {
        OwnFiles.removeIfEmpty(directory.root());
      }
      throw e;
    }
  }

  /** Opens an existing run at its newest sound commit. */
  public void open() {
    Commits.requireRun(directory);
    if (lock == null) {
      engine();
      lock = directory.lock();
    }
    directory.requireLock();
    directory.clearScratch();
    commit = new Recovery(directory, listener, this::checkedEngine).newestSound();
    beginWhole(scenario());
    turnTo(commit.getSample());
  }

  /** Readies the workers for all sources of the commit. */
  public Job beginWhole(Scenario scenario) {
    return begin(scenario, Commits.span(commit()), commit().getOrigin().getShards());
  }

  /** Turns the job from all sources to a sample of them, unless that is null. */
  public Job turnTo(@Nullable StoredSample sample) {
    if (sample != null) {
      Workspaces.release(job());
      job = job().ofSample(sample.getShards());
    }
    return job();
  }

  /** Readies the workers for a run of this shape, in place of any earlier one. */
  public Job begin(Scenario scenario, Interval span, int shards) {
    if (job != null) {
      Workspaces.release(job);
    }
    job =
        new Job(
            asked == null
                ? directory.store()
                : directory.store().reading(asked, commit().getSerial()),
            UUID.randomUUID().toString(),
            ScenarioFiles.toToml(scenario),
            span.start(),
            span.end(),
            shards);
    checkedEngine(job);
    return job;
  }

  public void commit(Commit next) {
    directory.commit(next);
    commit = next;
  }

  /** The run's scenario, with the solver's keys as its {@code scenario.toml} has them now. */
  public Scenario editedScenario() {
    Path file = directory.root().resolve(SCENARIO_FILE);
    return Files.isRegularFile(file)
        ? Upgrade.edited(commit(), SmallText.read(file), file.toString())
        : scenario();
  }

  /** Runs a pipeline as a stage, whose progress shows in the files that appear for a kind. */
  public <T> T run(String title, Kind<?> kind, int generation, Function<Engine, T> pipeline) {
    return run(title, job().shards(), job().store().series(kind, generation)::count, pipeline);
  }

  /** Likewise for one that leaves all its results in files. */
  public void sweep(String title, Kind<?> kind, int generation, Stages.SweepOnly pipeline) {
    run(
        title,
        kind,
        generation,
        (Engine engine) -> {
          engine.run(pipeline);
          return pipeline;
        });
  }

  @Override
  public <T extends Serializable> T sum(String title, int shards, Tally<T> tally) {
    if (commit().getOrigin().getSources()
        <= (engine().hasRemoteWorkers() ? 1L : 10L) * FEW_SOURCES) {
      return new Tally.Here(workspace()).sum(title, shards, tally);
    }
    Tally.AsPipeline<T> pipeline = new Tally.AsPipeline<>(job().withShards(shards), tally);
    return run(
        title,
        0,
        () -> 0,
        on -> {
          on.run(pipeline);
          return pipeline.result();
        });
  }

  /** Runs a pipeline as a stage of {@code total} steps. */
  public <T> T run(String title, int total, IntSupplier done, Function<Engine, T> pipeline) {
    try {
      return LongStep.of(title, total, () -> progress(done), () -> pipeline.apply(engine()));
    } catch (RunFailedException | DamagedFileException e) {
      // If the directory has gone, that is the cause, and all else only its effect.
      directory.requireLock();
      throw e;
    }
  }

  private static int progress(IntSupplier done) {
    try {
      return done.getAsInt();
    } catch (RunFailedException storeIsAway) {
      return 0;
    }
  }

  private Engine checkedEngine(Job first) {
    if (!checked) {
      engine().check(first, listener::note);
      checked = true;
    }
    return engine();
  }

  @Override
  public void close() {
    if (job != null) {
      Workspaces.release(job);
    }
    if (lock != null) {
      lock.close();
    }
    if (asked != null) {
      directory.removeAll();
    }
  }
}
