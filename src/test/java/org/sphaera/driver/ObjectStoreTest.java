package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.remote.MemoryStore;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Locations;

/** The commands on a URI, with a store in memory. {@link ClusterTest} has a real server. */
class ObjectStoreTest {
  private static final Scenario SCENARIO = TinyRuns.PACKED.with(Keys.MAX_ITERATIONS, 5);

  @TempDir static Path reference;
  @TempDir Path folder;
  private final Path bucket = Locations.path("s3://" + UUID.randomUUID());
  private final Path root = bucket.resolve("run");

  @BeforeAll
  static void solveLocally() {
    TinyRuns.quick().run(SCENARIO, reference);
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path target = to.resolve(from.relativize(file).toString());
        Files.createDirectories(target.getParent());
        Files.write(target, Files.readAllBytes(file));
      }
    }
  }

  @Test
  void aRunCanMoveBetweenAStoreAndADiskAndGoOn() throws IOException {
    TinyRuns.quick().run(SCENARIO.with(Keys.MAX_ITERATIONS, 2), root);
    copy(root, folder);
    TinyRuns.quick().run(SCENARIO.with(Keys.MAX_ITERATIONS, 3), folder);
    copy(folder, bucket.resolve("back"));
    TinyRuns.quick().run(SCENARIO, bucket.resolve("back"));
    assertThat(TinyRuns.catalogue(bucket.resolve("back"))).isEqualTo(TinyRuns.catalogue(reference));
  }

  @Test
  @Tag("slow")
  void exportImportAndReprocessGiveWhatTheyDoLocally() throws IOException {
    Run run = TinyRuns.quick().run(SCENARIO, root);
    for (Path place : new Path[] {bucket, folder}) {
      Run from = place == bucket ? run : Run.open(reference);
      Sphaera.Tables tables =
          new Sphaera.Tables(
              place.resolve("o.csv"), place.resolve("c.csv"), place.resolve("a.fits"));
      from.export(Export.OBSERVATIONS, tables.observations());
      from.export(Export.START_CATALOGUE, tables.catalogue());
      from.export(Export.ATTITUDE, tables.attitude());
      TinyRuns.quick().importTables(tables, SCENARIO, place.resolve("import"));
      TinyRuns.quick().solve(place.resolve("import"), UnaryOperator.identity());
      TinyRuns.quick()
          .reprocess(
              place.resolve("import"),
              new Sphaera.Changes(null, null, null, null, UnaryOperator.identity()),
              place.resolve("next"));
    }
    assertThat(TinyRuns.catalogue(bucket.resolve("next")))
        .isEqualTo(TinyRuns.catalogue(folder.resolve("next")));
  }

  @Test
  void anEarlierAttemptsDamagedFileIsMended() throws IOException {
    TinyRuns.quick().simulate(SCENARIO, root);
    assertThat(
            MemoryStore.under(root + "/data/")
                .keySet()
                .removeIf(name -> name.endsWith("observations-00001.avro")))
        .isTrue();
    TinyRuns.quick().run(SCENARIO, root);
    assertThat(TinyRuns.catalogue(root)).isEqualTo(TinyRuns.catalogue(reference));
  }

  @Test
  void aStoreThatIsAwayIsNotTakenForAnEmptyFolder() {
    TinyRuns.quick().simulate(SCENARIO, root);
    Map<String, MemoryStore.Blob> before = Map.copyOf(MemoryStore.under(root + "/"));
    MemoryStore.away = true;
    try {
      assertThatThrownBy(() -> TinyRuns.quick().run(SCENARIO, root))
          .isInstanceOf(RunFailedException.class)
          .hasMessageContainingAll("cannot reach " + root, "connection refused");
      assertThatThrownBy(() -> Run.open(root)).hasMessageContaining("cannot reach");
    } finally {
      MemoryStore.away = false;
    }
    assertThat(MemoryStore.under(root + "/")).isEqualTo(before);
  }
}
