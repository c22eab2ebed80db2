package org.sphaera.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.RunFailedException;
import org.sphaera.input.mission.AttitudeRow;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.MatrixMarket;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

class TableWriterTest extends TableFixture {
  private static final List<Column> COLUMNS =
      List.of(
          new Column("source_id", Column.Type.ID, "", "meta.id", "Name: \"any\" <text>"),
          new Column("ra", Column.Type.DOUBLE, "deg", "pos.eq.ra", ""),
          new Column("dec", Column.Type.DOUBLE, "deg", "pos.eq.dec", ""),
          new Column("parallax", Column.Type.DOUBLE, "arcsec", "pos.parallax", ""),
          new Column("frame_reference", Column.Type.BOOLEAN, "", "", ""),
          new Column("n", Column.Type.INT, "", "", ""));

  private Path write(String name, List<String> ids) {
    Path file = folder.resolve(name);
    try (RowWriter<Object[]> writer = TableWriter.open(file, COLUMNS, false)) {
      ids.forEach(id -> writer.accept(new Object[] {id, 1.0, 2.0, 0.25, true, 3}));
      writer.accept(new Object[] {"last", 1.0, 2.0, Double.NaN, null, null});
      writer.commit();
    }
    return file;
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.csv", "a.ecsv", "a.fits", "a.vot", "a.avro", "a.parquet"})
  void namesUnitsAndNullsSurvive(String name) {
    List<String> ids =
        List.of(
            "=1+1", "'=1+1", "+45 12", "-5", "@a", "#1", "a,\"b\"", "<b>&amp;</b>", "007", "NA");
    List<Star> stars = stars(write(name, ids));
    assertThat(stars.subList(0, ids.size())).extracting(Star::id).isEqualTo(ids);
    assertThat(stars.get(0).frameReference()).isTrue();
    assertThat(stars.get(0).astrometry().parallax()).isEqualTo(name.equals("a.csv") ? 0.25 : 250);
    assertThat(stars.get(ids.size()).astrometry().parallax()).isZero();
    assertThat(folder.toFile().list()).containsExactly(name);
  }

  @Test
  void onlyFitsRefusesNamesBeyondAscii() {
    for (String name : List.of("a.csv", "a.ecsv", "a.vot", "a.avro", "a.parquet")) {
      assertThat(stars(write(name, List.of("α Cen"))).get(0).id()).isEqualTo("α Cen");
    }
    assertRefused(() -> write("a.fits", List.of("α Cen")), "a.fits", "α Cen");
  }

  @Test
  void csvHasNoFormulasAndTheShortestExactNumbers() {
    StringWriter text = new StringWriter();
    try (RowWriter<Object[]> writer = TableWriter.csv(new BufferedWriter(text), COLUMNS)) {
      writer.accept(new Object[] {"=cmd()", 0.1 + 0.2, -2e-9, Double.NaN, false, null});
      writer.commit();
    }
    assertThat(text)
        .hasToString(
            "source_id,ra,dec,parallax,frame_reference,n\n'=cmd(),0.30000000000000004,-2.0E-9,,false,\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.csv.gz", "a.fits", "a.avro"})
  void withoutACommitTheOlderFileStays(String name) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "older");
    try (RowWriter<Object[]> writer = TableWriter.open(file, COLUMNS, true)) {
      writer.accept(new Object[] {"1", 1.0, 2.0, 3.0, true, 4});
    }
    assertThat(file).hasContent("older");
    assertThat(folder.toFile().list()).containsExactly(name);
  }

  @Test
  void badPathsAreRefused() {
    assertRefused(() -> TableWriter.checkPath(Path.of("a.xlsx")), "a.xlsx", ".ecsv", ".avro");
    assertRefused(() -> TableWriter.checkPath(Path.of("a.fits.gz")), "unknown extension");
    assertRefused(() -> write("absent/a.csv", List.of()), "a.csv", "folder does not exist");
  }

  @Test
  void aFullDiskFailsTheRun() {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    try (RowWriter<Object[]> writer =
        TableWriter.csv(new OutputStreamWriter(full, UTF_8), COLUMNS)) {
      assertThatThrownBy(writer::commit)
          .isInstanceOf(RunFailedException.class)
          .hasMessageContaining("No space left");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.vot | <COOSYS [^>]*system="ICRS".*timeorigin="2455197.5" timescale="TCB"
          a.parquet | RADESYS: ICRS, TIMESYS: TCB.*<COOSYS
          a.ecsv | RADESYS: ICRS, TIMESYS: TCB
          a.fits | TUNIT9 += 'AU .*RADESYS = 'ICRS.*TIMESYS = 'TCB.*JDREF += +2455197.5
          """)
  void aWrittenTableStatesItsFrameAndTimeScale(String name, String pattern) throws IOException {
    Path file = folder.resolve(name);
    try (RowWriter<AttitudeRow> rows = AttitudeTable.writer(file)) {
      rows.accept(new AttitudeRow(5, new Quaternion(0, 0, 0, 1), Vec3.ZERO, null, false));
      rows.commit();
    }
    assertThat(Files.readString(file, ISO_8859_1)).containsPattern("(?s)" + pattern);
  }

  @Test
  void parquetHoldsManyRowGroupsAndRefusesAnAbsurdOne() throws IOException {
    List<String> ids = IntStream.range(0, 10_000).mapToObj(i -> i + "x".repeat(1000)).toList();
    Path file = write("a.parquet", ids);
    assertThat(stars(file).stream().map(Star::id).limit(ids.size()).toList()).isEqualTo(ids);

    byte[] bytes = Files.readAllBytes(file);
    ByteBuffer numbers = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int start = bytes.length - 8 - numbers.getInt(bytes.length - 8);
    FileMetaData footer =
        Util.readFileMetaData(new ByteArrayInputStream(bytes, start, bytes.length));
    assertThat(footer.getRow_groups()).hasSize(2);
    footer.getRow_groups().get(1).setNum_rows(1L << 40);
    ByteArrayOutputStream altered = new ByteArrayOutputStream();
    altered.write(bytes, 0, start);
    Util.writeFileMetaData(footer, altered);
    numbers.putInt(bytes.length - 8, altered.size() - start);
    altered.write(bytes, bytes.length - 8, 8);
    Path absurd = file(altered.toByteArray());
    assertRefused(() -> stars(absurd), "row group of more than the limit");
  }

  /** The JDK's zip file system, like an object store, has no java.io.File. */
  @Test
  void anotherFileSystemIsWrittenAndRead() throws IOException {
    try (FileSystem store =
        FileSystems.newFileSystem(folder.resolve("store"), Map.of("create", "true"))) {
      for (String name : List.of("a.csv.gz", "a.fits", "a.vot", "a.avro", "a.parquet")) {
        try (RowWriter<Object[]> writer =
            TableWriter.open(store.getPath("/", name), COLUMNS, true)) {
          writer.accept(new Object[] {"1", 150.0, 2.0, 3.0, true, 4});
          writer.commit();
        }
        assertAt(stars(store.getPath("/", name)).get(0), 150, 2, 0);
      }
      try (MatrixMarket system = new MatrixMarket(store.getPath("/m"), store.getPath("/v"))) {
        system.add(1, 0.5);
        system.endRow(7);
        system.commit(3);
      }
      assertThat(Files.readString(store.getPath("/m")))
          .startsWith("%%Matrix")
          .endsWith("\n1 3 1\n1 2 0.5\n");
    }
  }
}
