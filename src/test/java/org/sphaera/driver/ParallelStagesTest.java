package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.bench.BareEngine;
import org.sphaera.file.Folders;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Places;
import org.sphaera.table.ReadOptions;

/** The sort of an import, and the check of files at recovery, on runs with very many shards. */
class ParallelStagesTest {
  /** More shards than one step of the sort deals to. */
  private static final Scenario SCENARIO =
      TinyRuns.TINY
          .with(Keys.SOURCES, 260)
          .with(Keys.SHARD_SOURCES, 1)
          .with(Keys.DURATION_YEARS, 1.5)
          .with(Keys.MAX_ITERATIONS, 2);

  @TempDir static Path tables;
  @TempDir Path folder;
  private final List<String> stages = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  @BeforeAll
  static void export() {
    Run run = TinyRuns.quick().simulate(SCENARIO, tables.resolve("run"));
    run.export(Export.OBSERVATIONS, tables.resolve("observations.csv"));
    run.export(Export.START_CATALOGUE, tables.resolve("catalogue.csv"));
    run.export(Export.ATTITUDE, tables.resolve("attitude.fits"));
  }

  /** Its workers do nothing in the stage with the given name. */
  private Sphaera sphaera(String skipped) {
    Engine engine =
        new Engine() {
          @Override
          public <M extends Serializable> void run(Stages<M> pipeline) {
            stages.add(pipeline.name() + " " + pipeline.job().shards());
            if (!pipeline.name().equals(skipped)) {
              new BareEngine().run(pipeline);
            }
          }
        };
    Listener listener =
        new Listener() {
          @Override
          public void note(String text) {
            notes.add(text);
          }
        };
    return new Sphaera(() -> engine, listener, ReadOptions.DEFAULT);
  }

  /** The measurements that an import holds, by source and time. */
  private List<String> imported(Sphaera sphaera, Path observations) throws IOException {
    sphaera
        .importTables(
            new Sphaera.Tables(
                observations, tables.resolve("catalogue.csv"), tables.resolve("attitude.fits")),
            SCENARIO,
            folder.resolve("run"))
        .export(Export.OBSERVATIONS, folder.resolve("back.csv"));
    return sortedLines(folder.resolve("back.csv"));
  }

  private static List<String> sortedLines(Path file) throws IOException {
    return Files.readAllLines(file).stream().sorted().toList();
  }

  @Test
  void shuffledRowsInSeveralFilesAllArrive() throws IOException {
    List<String> rows = new ArrayList<>(Files.readAllLines(tables.resolve("observations.csv")));
    String header = rows.remove(0);
    Collections.shuffle(rows, new Random(5));
    Path many = Files.createDirectory(folder.resolve("many"));
    int[] cuts = {0, 10, 1000, rows.size()};
    for (int file = 0; file < 3; file++) {
      List<String> lines = new ArrayList<>(List.of(header));
      lines.addAll(rows.subList(cuts[file], cuts[file + 1]));
      Files.write(many.resolve(file + ".csv"), lines);
    }
    Files.writeString(many.resolve("_SUCCESS"), "");
    assertThat(imported(sphaera(""), many))
        .isEqualTo(sortedLines(tables.resolve("observations.csv")));
    assertThat(stages)
        .contains("regroup 2")
        .anyMatch(stage -> stage.matches("read-rows ([5-9]|10)"));
    assertThat(folder.resolve("run").resolve(Places.SCRATCH)).doesNotExist();
  }

  @Test
  void theDriverReadsWhatTheWorkersCannotSee() throws IOException {
    assertThat(imported(sphaera("read-rows"), tables.resolve("observations.csv")))
        .isEqualTo(sortedLines(tables.resolve("observations.csv")));
    assertThat(notes).anyMatch(note -> note.contains("the driver reads them"));
  }

  @Test
  void rowsThatTheSortLosesFailTheImport() {
    assertThatThrownBy(() -> imported(sphaera("regroup"), tables.resolve("observations.csv")))
        .hasMessageContainingAll("went into the sort, but 0 came out");
  }

  @Test
  void aPipelineFindsTheDamagedFileAtRecovery() throws IOException {
    Path root = folder.resolve("run");
    TinyRuns.quick().run(SCENARIO, root);
    String before = TinyRuns.catalogue(root);
    Path file = Collections.max(Folders.list(root.resolve("state"))).resolve("sources-00257.avro");
    Files.writeString(file, "junk");
    sphaera("").run(SCENARIO, root);
    assertThat(stages).contains("file-check 260");
    assertThat(notes).anyMatch(note -> note.contains(file.toString()));
    assertThat(TinyRuns.catalogue(root)).isEqualTo(before);
  }
}
