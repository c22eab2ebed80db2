package org.sphaera.store.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Detector;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Observations;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;

class StoreTest {
  private static final double[] VALUES = {Math.PI, -1e-300, Double.NaN};

  @TempDir Path folder;

  private Store store() {
    return new RunDirectory(folder).store();
  }

  private Path written() {
    store().write(Kind.SNAPSHOT, 3, 7, VALUES);
    return Path.of(store().path(Kind.SNAPSHOT, 3, 7));
  }

  @Test
  void piSurvivesInPackedColumnsAndInArrays() {
    written();
    assertThat(store().read(Kind.SNAPSHOT, 3, 7)).isEqualTo(VALUES);
    Commit commit =
        TinyRuns.commit(TinyRuns.quick().simulate(TinyRuns.TINY, folder.resolve("run")));
    commit.getOrigin().setStartRotation(List.of(Math.PI));
    RunDirectory directory = new RunDirectory(folder.resolve("run"));
    directory.commit(commit);
    assertThat(directory.read(commit.getSerial()).getOrigin().getStartRotation())
        .containsExactly(Math.PI);
  }

  @Test
  void aFileIsPlainAvroAndAlwaysTheSameBytes() throws IOException {
    byte[] first = Files.readAllBytes(written());
    assertThat(written()).hasBinaryContent(first);
    try (DataFileReader<GenericRecord> reader =
        new DataFileReader<>(written().toFile(), new GenericDatumReader<GenericRecord>())) {
      assertThat(reader.next().getSchema().getName()).isEqualTo("StoredValues");
      assertThat(reader.getMetaString("sphaera.seal")).matches("0004[0-9a-f]{8}");
    }
  }

  @Test
  void everyChangedByteAndEveryTruncationIsNoticed() throws IOException {
    Path file = written();
    byte[] whole = Files.readAllBytes(file);
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= 1;
      for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, at))) {
        Files.write(file, damaged);
        assertThatThrownBy(() -> store().read(Kind.SNAPSHOT, 3, 7))
            .isInstanceOfAny(DamagedFileException.class, BadInputException.class)
            .hasMessageContaining(file.toString());
      }
    }
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Path file = written();
    Files.writeString(
        file,
        Files.readString(file, ISO_8859_1).replaceFirst("(?s)(sphaera.seal.)0004", "$10005"),
        ISO_8859_1);
    assertThatThrownBy(() -> store().read(Kind.SNAPSHOT, 3, 7))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("format version 5", "newer release");
  }

  @RepeatedTest(10)
  void observationsComeBackAsTheyWere(RepetitionInfo repetition) {
    SplittableRandom random = new SplittableRandom(repetition.getCurrentRepetition());
    List<Observations> sources = new ArrayList<>();
    for (int source = 0; source < 5; source++) {
      Observations o = new Observations();
      random
          .longs(100 * source, 0, 1_000_000)
          .sorted()
          .forEach(
              time ->
                  o.add(
                      time,
                      random.nextInt(3) * 0.1,
                      1 + random.nextInt(2),
                      Detector.of(
                          random.nextBoolean(),
                          random.nextInt(1, 32),
                          random.nextInt(29, 32),
                          random.nextBoolean())));
      sources.add(o);
    }
    Coverage coverage =
        store().observations(0).write(new KnotGrid(0, 1000, 1000), sources::forEach);
    assertThat(coverage.alongScan() + coverage.acrossScan()).isEqualTo(1000);
    List<String> read = new ArrayList<>();
    store().observations(0).forEach((source, o) -> read.add(text(o)));
    assertThat(read).isEqualTo(sources.stream().map(StoreTest::text).toList());
  }

  private static String text(Observations o) {
    return IntStream.range(0, o.count)
        .mapToObj(i -> o.time[i] + " " + o.angle[i] + " " + o.errorUas[i] + " " + o.detector[i])
        .toList()
        .toString();
  }

  @Test
  void aSecondDriverIsRefusedUntilTheFirstHasGone() {
    try (RunDirectory.Lock unused = new RunDirectory(folder).lock()) {
      assertThatThrownBy(() -> new RunDirectory(folder).lock())
          .hasMessageContaining("another Sphaera is at work");
    }
    new RunDirectory(folder).lock().close();
  }
}
