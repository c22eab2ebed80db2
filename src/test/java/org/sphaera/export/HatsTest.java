package org.sphaera.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.analysis.Summariser;
import org.sphaera.analysis.Survey;
import org.sphaera.astrometry.Healpix;
import org.sphaera.astrometry.Star;
import org.sphaera.driver.Export;
import org.sphaera.driver.Inside;
import org.sphaera.driver.Listener;
import org.sphaera.driver.Run;
import org.sphaera.error.BadInputException;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.input.catalogue.SourceIds;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.Runner;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.TableFiles;

/** Catalogues in the HATS layout, and the results as a pipeline. */
class HatsTest {
  private static final Scenario SMALL = TinyRuns.BRIEF.with(Keys.SHARD_SOURCES, 40);

  @TempDir Path folder;

  private final long mostRows = Hats.mostRows;
  private final long mostInCsv = SourceTable.mostInCsv;

  @AfterEach
  void restoreTheLimits() {
    Hats.mostRows = mostRows;
    SourceTable.mostInCsv = mostInCsv;
  }

  private static List<Star> stars(Path table) {
    List<Star> stars = new ArrayList<>();
    CatalogueReader.read(table, ReadOptions.DEFAULT, stars::add);
    return stars;
  }

  @Test
  void eachStarIsInTheFileOfItsCellAndNoOtherFileIsLost() throws IOException {
    Run run = TinyRuns.quick().run(SMALL, folder.resolve("run"));
    Path hats = folder.resolve("sky.hats");
    Hats.mostRows = 8;
    TinyRuns.quick().export(run.directory(), Export.CATALOGUE, hats);
    assertThat(TableFiles.of(hats))
        .hasSizeGreaterThan(12)
        .hasSize(Files.readAllLines(hats.resolve("partition_info.csv")).size() - 1);
    for (Path file : TableFiles.of(hats)) {
      String[] numbers = hats.relativize(file).toString().split("\\D+");
      assertThat(stars(file))
          .isNotEmpty()
          .allMatch(
              star ->
                  Healpix.cell(
                          Integer.parseInt(numbers[1]),
                          star.astrometry().ra(),
                          star.astrometry().dec())
                      == Integer.parseInt(numbers[3]));
    }
    Hats.mostRows = mostRows;
    run.export(Export.CATALOGUE, hats);
    assertThat(stars(hats))
        .containsExactlyInAnyOrderElementsOf(stars(run.directory().resolve("catalogue.csv")));

    Path collection = Files.createDirectories(folder.resolve("collection"));
    Stream.of("main.hats", "margin.hats")
        .forEach(name -> run.export(Export.CATALOGUE, collection.resolve(name)));
    Files.writeString(
        collection.resolve("collection.properties"), "hats_primary_table_url=main.hats\n");
    assertThat(stars(collection)).hasSameSizeAs(stars(hats));

    Path mine = Files.writeString(hats.resolve("dataset/notes.txt"), "mine");
    assertThatThrownBy(() -> run.export(Export.CATALOGUE, hats))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("notes.txt");
    Files.delete(mine);
    Files.delete(hats.resolve("properties"));
    assertThatThrownBy(() -> stars(hats)).hasMessageContaining("not written to its end");
    Files.delete(hats.resolve(".sphaera"));
    assertThatThrownBy(() -> run.export(Export.CATALOGUE, hats))
        .hasMessageContaining("not part of a catalogue that Sphaera wrote");
  }

  @Test
  void aHugeRunWritesFoldersAndSaysSo() {
    SourceTable.mostInCsv = 10;
    Run run = TinyRuns.quick().run(SMALL, folder.resolve("run"));
    assertThat(run.directory().resolve("catalogue.csv")).doesNotExist();
    assertThat(run.summary().notes()).anyMatch(note -> note.contains("catalogue.hats"));
    Run further = TinyRuns.quick().solve(run.directory(), s -> s.with(Keys.TOLERANCE, 1e-4));
    assertThat(stars(run.directory().resolve("catalogue.hats")))
        .extracting(star -> star.astrometry().parallax())
        .containsExactlyInAnyOrderElementsOf(
            TinyRuns.sources(further).stream()
                .map(source -> source.astrometry().parallax())
                .toList());
    assertThat(
            TinyRuns.quick()
                .simulate(further.followedBy(SMALL), folder.resolve("later"))
                .summary()
                .sources())
        .isEqualTo(run.summary().sources());
  }

  /** The tests' runner copies all plans and messages, as a cluster does. */
  @Test
  @Tag("slow")
  void workersGiveTheDriversBits() throws IOException {
    Run run =
        TinyRuns.quick().run(SMALL.with(Keys.SCHEME, Keys.Scheme.HYBRID), folder.resolve("run"));
    StoredRun stored = StoredRun.open(run.directory());
    Path parts = Files.createDirectory(folder.resolve("residuals"));
    try (Engine engine = new Runner("direct", 2, "", Map.of(), Map.of()).start();
        Session session = Session.asking(stored, () -> engine, Listener.SILENT)) {
      stored.readBy(
          new Tally.Place() {
            @Override
            public Workspace workspace() {
              return session.workspace();
            }

            @Override
            public <T extends Serializable> T sum(String title, int shards, Tally<T> tally) {
              Tally.AsPipeline<T> pipeline =
                  new Tally.AsPipeline<>(session.job().withShards(shards), tally);
              engine.run(pipeline);
              return pipeline.result();
            }
          },
          null);
      Survey survey = Survey.of(stored, Inside.survey(run).maps(), false);
      assertThat(new Summariser(stored, survey).summarise()).isEqualTo(run.summary());
      assertThat(survey.comparison(stored)).isEqualTo(run.comparison());
      Exporter.write(stored, Export.CATALOGUE, folder.resolve("sky.hats"));
      Exporter.write(stored, Export.RESIDUALS, parts);
    }
    assertThat(stars(folder.resolve("sky.hats")))
        .containsExactlyInAnyOrderElementsOf(stars(run.directory().resolve("catalogue.csv")));
    run.export(Export.RESIDUALS, folder.resolve("whole.parquet"));
    List<List<String>> ids =
        Stream.of(parts, folder.resolve("whole.parquet"))
            .map(table -> SourceIds.read(table, ReadOptions.DEFAULT, note -> {}))
            .toList();
    assertThat(ids.get(0)).isNotEmpty().isEqualTo(ids.get(1));
  }
}
