package org.sphaera.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.astrometry.Star;
import org.sphaera.table.format.Stil;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.DescribedValue;
import uk.ac.starlink.table.RowListStarTable;
import uk.ac.starlink.table.StarTableOutput;
import uk.ac.starlink.votable.VOStarTable;

class OtherProgramsTest extends TableFixture {
  private static void assertIsTheSample(List<Star> stars) {
    assertThat(stars).extracting(Star::id).containsExactly("A");
    assertAt(stars.get(0), 150, -0.5, 1e-12);
    assertThat(stars.get(0).astrometry().parallax()).isCloseTo(500, within(1e-9));
    assertThat(stars.get(0).astrometry().pmra()).isZero();
    assertThat(stars.get(0).radialVelocityKmS()).isNaN();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("org.sphaera.table.SampleTables#catalogues")
  void everyProgramsTableGivesTheSameStar(String text) throws IOException {
    assertIsTheSample(stars(file(text)));
    assertIsTheSample(stars(file(gzip(text.replace("\n", "\r\n").getBytes(UTF_8)))));
    assertIsTheSample(stars(file(zip("a/b.txt", text))));
  }

  @Test
  void statedEpochsAreFound() throws IOException {
    for (String text : List.of(SampleTables.SKY_COORD, SampleTables.SIMBAD, SampleTables.UCDS)) {
      assertThat(stars(file(text)).get(0).epoch()).isEqualTo(2000);
    }
  }

  @Test
  void aReadMeDescribesTheFileBesideIt() throws IOException {
    Files.writeString(folder.resolve("ReadMe"), SampleTables.CDS_COLUMNS);
    assertIsTheSample(stars(Files.writeString(folder.resolve("table1.dat"), SampleTables.CDS_ROW)));
  }

  @Test
  void aValueThatCrossesItsColumnsEdgeIsRefused() throws IOException {
    Path file = file(SampleTables.IPAC.replace("  150.0  ", "   150.25"));
    assertRefused(() -> stars(file), "line 7", "Line it up");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fits-plus", "colfits-plus", "ecsv", "votable"})
  void topcatsFormatsKeepTheFrame(String format) throws IOException {
    ColumnInfo[] columns = {
      new ColumnInfo("ra", Double.class, ""), new ColumnInfo("dec", Double.class, "")
    };
    for (ColumnInfo column : columns) {
      column.setAuxDatum(new DescribedValue(VOStarTable.COOSYS_SYSTEM_INFO, "eq_FK4"));
    }
    RowListStarTable table = new RowListStarTable(columns);
    table.addRow(new Object[] {1.0, 2.0});
    table.addRow(new Object[] {150.0, 20.0});
    Stil.silence();
    Path file = folder.resolve("table");
    new StarTableOutput().writeStarTable(table, file.toString(), format);
    assertAt(stars(file).get(1), 150.690404586, 19.758095799, 1e-8);
  }

  @ParameterizedTest
  @CsvSource({
    "'RADESYS = ''FK4     '''",
    "EQUINOX =               1950.0",
    "EPOCH   =               1950.0"
  })
  void aFitsKeywordNamesTheFrame(String card) throws IOException {
    Path written = folder.resolve("a.fits");
    List<Column> columns =
        List.of(new Column("ra", Column.Type.DOUBLE), new Column("dec", Column.Type.DOUBLE));
    try (RowWriter<Object[]> rows = TableWriter.open(written, columns, false)) {
      rows.accept(new Object[] {150, 20});
      rows.commit();
    }
    String bytes = Files.readString(written, ISO_8859_1);
    Path file =
        file(
            bytes
                .replaceFirst("RADESYS = 'ICRS.{65}", "%-80s".formatted(card))
                .getBytes(ISO_8859_1));
    assertAt(stars(file).get(0), 150.690404586, 19.758095799, 1e-8);
  }

  @Test
  void hipparcosResidualsAreRefusedByName() throws IOException {
    Path file =
        lines("# IORB EPOCH PARF CPSI SPSI RES SRES//133 -1.245 0.624 -0.9065 -0.4222 -0.23 0.80");
    assertRefused(() -> sources(file), "Hipparcos intermediate");
  }
}
