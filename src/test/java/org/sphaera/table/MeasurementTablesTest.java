package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.beam.sdk.util.SerializableUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.input.mission.AttitudeRow;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.input.mission.ObservationTable;
import org.sphaera.table.write.RowWriter;

class MeasurementTablesTest extends TableFixture {
  private static final String HEADER =
      "source_id,obs_time_tcb,fov,ccd_row,direction,field_angle,error\n";

  private static List<ObservationRow> observations(Path file) {
    List<ObservationRow> rows = new ArrayList<>();
    ObservationTable.read(file, ReadOptions.DEFAULT, rows::add);
    return rows;
  }

  private static List<AttitudeRow> attitude(Path file) {
    List<AttitudeRow> rows = new ArrayList<>();
    AttitudeTable.read(file, ReadOptions.DEFAULT, rows::add);
    return rows;
  }

  private static <T> void write(RowWriter<T> writer, List<T> rows) {
    try (writer) {
      rows.forEach(writer);
      writer.commit();
    }
  }

  /** Errors are binary fractions of a mas, which the change of unit leaves exact. */
  private static List<ObservationRow> randomObservations(int count) {
    Random random = new Random(1);
    return Stream.generate(
            () ->
                new ObservationRow(
                    Long.toString(random.nextLong()),
                    random.nextLong(),
                    random.nextBoolean(),
                    random.nextInt(1, 32),
                    random.nextInt(1, 32),
                    random.nextBoolean(),
                    random.nextGaussian() * Math.pow(10, -random.nextInt(1, 12)),
                    125.0 * random.nextInt(1, 99)))
        .limit(count)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "csv", "CSV.GZ", "ecsv", "ecsv.gz", "fits", "FIT", "vot", "xml.gz", "avro", "parquet"
      })
  void observationsAndAttitudeComeBackExactly(String extension) {
    Path file = folder.resolve("table." + extension);
    List<ObservationRow> observations = randomObservations(500);
    for (boolean integerIds : List.of(true, false)) {
      write(ObservationTable.writer(file, integerIds), observations);
      assertThat(observations(file)).isEqualTo(observations);
    }
    Random random = new Random(2);
    List<AttitudeRow> attitude =
        random
            .doubles(200)
            .mapToObj(
                a ->
                    new AttitudeRow(
                        random.nextLong(),
                        new Quaternion(0.6 * Math.sin(a), 0.8 * Math.sin(a), 0, Math.cos(a)),
                        new Vec3(125, -250, 0),
                        null,
                        false))
            .toList();
    write(AttitudeTable.writer(file), attitude);
    assertThat(attitude(file)).isEqualTo(attitude);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv.gz", "fits", "vot", "avro", "parquet"})
  void aTruncatedFileIsRefused(String extension) throws IOException {
    Path whole = folder.resolve("whole." + extension);
    write(ObservationTable.writer(whole), randomObservations(3000));
    byte[] bytes = Files.readAllBytes(whole);
    assertThat(
            observations(
                file(
                    gzip(
                        extension.endsWith("gz")
                            ? new GZIPInputStream(new ByteArrayInputStream(bytes)).readAllBytes()
                            : bytes))))
        .hasSize(3000);
    Path cut = file(Arrays.copyOf(bytes, bytes.length * 2 / 3));
    assertRefused(() -> observations(cut), "truncated");
  }

  @Test
  void unitsAreConvertedAndCcdsAreOptional() throws IOException {
    ObservationRow row =
        observations(file("id,time,FoV,direction,fieldAngle [deg],error [uas]\na,-5,f,ac,0.5,30\n"))
            .get(0);
    assertThat(row.fieldAngle()).isCloseTo(0.5 * Units.DEG, within(1e-17));
    assertThat(row).isEqualTo(new ObservationRow("a", -5, true, 1, 1, true, row.fieldAngle(), 30));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a,1.51942E+17,P,1,AL,0,1            | lost digits
      a,1.5E+12,P,1,AL,0,1                | lost digits
      a,151942290263873800.0,P,1,AL,0,1   | lost digits
      a,2457000.5,P,1,AL,0,1              | not an integer
      a,99999999999999999999,P,1,AL,0,1   | 64-bit
      a,1,X,1,AL,0,1                      | neither P nor F
      a,1,P,32,AL,0,1                     | outside 1 to 31
      a,1,P,1,AL,7,1                      | outside -6.2832 to 6.2832 rad
      a,1,P,1,AL,0.1,0                    | not a positive
      """)
  void badObservationsAreRefused(String row, String words) throws IOException {
    Path file = file(HEADER + row);
    assertRefused(() -> observations(file), "line 2", words);
  }

  @Test
  void quaternionsAreCheckedButNotRenormalised() throws IOException {
    assertThat(attitude(file("obs_time_tcb,qx,qy,qz,qw\n5,0,0,0,1.0005\n")))
        .containsExactly(
            new AttitudeRow(5, new Quaternion(0, 0, 0, 1.0005), Vec3.ZERO, null, true));
    Path file = file("obs_time_tcb,qx,qy,qz,qw\n5,0,0,0,1.002\n");
    assertRefused(() -> attitude(file), "line 2", "norm 1.002");
  }

  @ParameterizedTest
  @CsvSource({"csv,true", "ecsv,true", "fits,true", "csv.gz,false", "avro,false"})
  void thePartsOfATableGiveEveryRowOnce(String extension, boolean splits) {
    Path file = folder.resolve("table." + extension);
    List<ObservationRow> all = randomObservations(301);
    write(ObservationTable.writer(file), all);
    for (int parts : new int[] {2, 7, 40}) {
      List<ObservationRow> read = new ArrayList<>();
      for (int part = 0; part < parts; part++) {
        long rows = ObservationTable.read(file, ReadOptions.DEFAULT, part, parts, read::add).rows();
        assertThat((double) rows)
            .isCloseTo(splits ? 301.0 / parts : part == 0 ? 301 : 0, within(5.0));
      }
      assertThat(read).isEqualTo(all);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void aPartNamesTheLineOfTheWholeFile(String end) throws IOException {
    Path file =
        file((HEADER + "a,1,P,1,AL,0,1\n".repeat(400) + "a,1,X,1,AL,0,1\n").replace("\n", end));
    assertRefused(
        () -> ObservationTable.read(file, ReadOptions.DEFAULT, 2, 3, row -> {}), "line 402");
  }

  @Test
  void optionsTravelToWorkers() {
    ReadOptions options =
        new ReadOptions(Map.of("ra", "x"), Charset.forName("windows-1252"), 2000, "fk4");
    assertThat(SerializableUtils.clone(options)).isEqualTo(options);
  }
}
