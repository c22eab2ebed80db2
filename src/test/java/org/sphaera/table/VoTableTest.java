package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sphaera.SharedData;
import org.sphaera.astrometry.Star;
import org.sphaera.table.votable.VoBinary;
import org.sphaera.table.votable.VoField;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.util.FileDataSource;
import uk.ac.starlink.votable.DataFormat;
import uk.ac.starlink.votable.VOTableWriter;

class VoTableTest extends TableFixture {
  private static final String FIELDS =
      """
      <VOTABLE><RESOURCE><COOSYS ID="c" epoch="J2015.5"/>
      <TABLE><FIELD name="x" datatype="int"/></TABLE>
      <TABLE><FIELD name="ra" datatype="double" ref="c"/><FIELD name="dec" datatype="double"/>
      <FIELD name="plx" datatype="int" unit="arcsec"><VALUES null="-1"/></FIELD>
      """;

  private Path voTable(String data) throws IOException {
    return file(FIELDS + "<DATA>" + data + "</DATA></TABLE></RESOURCE></VOTABLE>");
  }

  @Test
  void epochUnitsAndNullsAreHonoured() throws IOException {
    Path file =
        voTable(
            "<TABLEDATA><TR><TD>1</TD><TD>2</TD><TD>3</TD></TR><TR><TD>4</TD><TD>5</TD><TD>-1</TD></TR></TABLEDATA>");
    assertThat(stars(file))
        .extracting(Star::epoch, star -> star.astrometry().parallax())
        .containsExactly(tuple(2015.5, 3000.0), tuple(2015.5, 0.0));
    assertThat(report(file).notes().get(0)).startsWith("The file has 2 tables; number 2");
  }

  @ParameterizedTest
  @CsvSource({
    "<TABLEDATA><TR><TD>1</TD><TD>2</TD><TD>x</TD></TR></TABLEDATA>, is not a number",
    "<TABLEDATA><TR><TD>1</TD><TD>2</TD></TR></TABLEDATA>, has 2 cells",
    "<BINARY><STREAM encoding=\"base64\">AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA</STREAM></BINARY>, truncated",
    "<BINARY><STREAM href=\"rows.bin\"/></BINARY>, inline"
  })
  void damageIsRefused(String data, String words) throws IOException {
    Path file = voTable(data);
    assertRefused(() -> stars(file), words);
  }

  static Stream<DataFormat> serialisations() {
    return Stream.of(DataFormat.TABLEDATA, DataFormat.BINARY, DataFormat.BINARY2, DataFormat.FITS);
  }

  @ParameterizedTest
  @MethodSource("serialisations")
  void everySerialisationByStilGivesTheSameStars(DataFormat format) throws IOException {
    Path fits = SharedData.file("catalogues/gdr3_sm.fits");
    Stil.silence();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (StarTable table =
        new FitsTableBuilder()
            .makeStarTable(new FileDataSource(fits.toFile()), false, StoragePolicy.PREFER_MEMORY)) {
      new VOTableWriter(format, true).writeStarTable(table, out);
    }
    Function<Star, List<Object>> exact =
        star ->
            List.of(star.id(), star.epoch(), star.astrometry().ra(), star.astrometry().parallax());
    assertThat(stars(file(out.toByteArray())).stream().map(exact))
        .isEqualTo(stars(fits).stream().map(exact).toList());
  }

  @Test
  void bitArraysMayBePackedOrAsAstropyWritesThem() throws IOException {
    List<VoField> fields = List.of(new VoField(Heading.parse("used"), "bit", "*", ""));
    for (byte[] stream : List.of(new byte[] {0, 0, 0, 3, 0x60}, new byte[] {0, 0, 0, 3, 0, 8, 8})) {
      Object[] row = new Object[1];
      assertThat(VoBinary.open(new ByteArrayInputStream(stream), fields, false).next(row)).isTrue();
      assertThat((boolean[]) row[0]).containsExactly(false, true, true);
    }
  }
}
