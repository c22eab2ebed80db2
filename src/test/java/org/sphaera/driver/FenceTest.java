package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.Trees;
import org.sphaera.bench.BareEngine;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.remote.MemoryStore;
import org.sphaera.kernel.CgVectors;
import org.sphaera.mission.KnotGrid;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Locations;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.store.run.Store;
import org.sphaera.table.ReadOptions;

/** What a job that has outlived its driver can do, on a file system and on an object store. */
class FenceTest {
  private static final Scenario SCENARIO = TinyRuns.TINY.with(Keys.MAX_ITERATIONS, 4);

  @TempDir static Path reference;
  @TempDir Path folder;

  @BeforeAll
  static void solveUndisturbed() {
    TinyRuns.quick().run(SCENARIO, reference);
  }

  private Path root(boolean remote) {
    return remote ? Locations.path("s3://fence/" + UUID.randomUUID()) : folder.resolve("run");
  }

  /** Runs a scenario with a hook after each pipeline. */
  private static Run run(Scenario scenario, Path root, Consumer<Stages<?>> after) {
    Engine engine =
        new Engine() {
          @Override
          public <M extends Serializable> void run(Stages<M> stages) {
            new BareEngine().run(stages);
            after.accept(stages);
          }
        };
    return new Sphaera(() -> engine, Listener.SILENT, ReadOptions.DEFAULT).run(scenario, root);
  }

  /** The stores of a driver that dies after so many pipelines. */
  private static Store die(Scenario scenario, Path root, int pipelines) {
    List<Store> stores = new ArrayList<>();
    assertThatThrownBy(
            () ->
                run(
                    scenario,
                    root,
                    stages -> {
                      stores.add(stages.job().store());
                      if (stores.size() == pipelines) {
                        throw new IllegalStateException("killed");
                      }
                    }))
        .hasMessage("killed");
    return stores.get(pipelines - 1);
  }

  /** Writes whole, sealed files of the wrong content under every name that a run may need. */
  private static void scribble(Store dead) {
    for (int generation = 0; generation < 8; generation++) {
      try {
        dead.write(Kind.SOURCE_STATE, generation, 0, CgVectors.zero(5));
        dead.write(Kind.PASS_SUMS, generation, 0, new double[1]);
        dead.write(Kind.SOURCES, Kind.DATA, 1, List.of());
        dead.observations(0).write(new KnotGrid(0, 1000, 1000), out -> {});
      } catch (RunFailedException fenced) {
        assertThat(fenced).hasMessageContaining("no longer");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDeletedRunsJobCannotTouchTheNextRun(boolean remote) throws IOException {
    Path root = root(remote);
    Store dead = die(SCENARIO.with(Keys.SEED, SCENARIO.get(Keys.SEED) + 1), root, 1);
    Trees.delete(root);
    scribble(dead);
    run(SCENARIO, root, stages -> scribble(dead));
    assertThat(TinyRuns.catalogue(root)).isEqualTo(TinyRuns.catalogue(reference));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEarlierAttemptsJobCannotTouchTheResumedRun(boolean remote) throws IOException {
    Path root = root(remote);
    die(SCENARIO, root, 4);
    Store dead = die(SCENARIO, root, 1);
    run(SCENARIO, root, stages -> scribble(dead));
    assertThat(TinyRuns.catalogue(root)).isEqualTo(TinyRuns.catalogue(reference));
    assertThat(MemoryStore.under(root + "/").keySet())
        .noneMatch(name -> name.contains(dead.attempt()));
  }

  @Test
  void aKilledDriversStagingFolderIsShutByTheNext() throws IOException {
    Path root = root(false);
    Store dead = die(SCENARIO, root, 4);
    // A driver that is killed does not remove it.
    Files.createDirectory(root.resolve(".attempt-" + dead.attempt()));
    assertThat(dead.hasEnded()).isFalse();
    run(SCENARIO, root, stages -> scribble(dead));
    assertThat(TinyRuns.catalogue(root)).isEqualTo(TinyRuns.catalogue(reference));
  }

  @Test
  void strayFilesAreNotTakenForTheRunsOwn() throws IOException {
    Path root = root(false);
    die(SCENARIO.with(Keys.SEED, SCENARIO.get(Keys.SEED) + 1), root, 1);
    Files.delete(root.resolve("identity"));
    TinyRuns.quick().run(SCENARIO, root);
    assertThat(TinyRuns.catalogue(root)).isEqualTo(TinyRuns.catalogue(reference));
  }

  @ParameterizedTest
  @ValueSource(strings = {"data/stars.csv", "scratch/notes.txt", "import/a.fits", "state"})
  void aUsersFilesAreNoStrays(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), "mine");
    assertThatThrownBy(() -> TinyRuns.quick().run(SCENARIO, folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("holds other files");
    assertThat(folder.resolve(name)).hasContent("mine");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDriverWhoseFolderWasDeletedCommitsNothing(boolean remote) {
    Path root = root(remote);
    TinyRuns.quick().simulate(SCENARIO, root);
    assertThatThrownBy(() -> run(SCENARIO, root, stages -> Trees.delete(root)))
        .hasMessageContaining("no longer this command's");
    assertThat(new RunDirectory(root).commits()).isEmpty();
  }

  /** The successor stops after so many passes: at the late commit's serial, or far beyond it. */
  @ParameterizedTest
  @ValueSource(ints = {2, 8})
  void aDriverThatIsCutOffInMidCommitNeitherCommitsNorPrunes(int passes) {
    Path root = root(true);
    Map<String, MemoryStore.Blob> successors = new HashMap<>();
    MemoryStore.beforePut =
        uri -> {
          if (uri.equals(root + "/commits/00003.avro")) {
            MemoryStore.beforePut = any -> {};
            MemoryStore.under(root + "/leases/").clear();
            TinyRuns.quick().run(SCENARIO.with(Keys.MAX_ITERATIONS, passes), root);
            successors.putAll(MemoryStore.under(root + "/"));
          }
        };

    assertThatThrownBy(() -> TinyRuns.quick().run(SCENARIO, root))
        .hasMessageContaining("no longer this command's");
    assertThat(MemoryStore.under(root + "/")).isNotEmpty().isEqualTo(successors);
  }
}
