package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sphaera.SharedData;
import org.sphaera.astrometry.Star;
import org.sphaera.table.format.Stil;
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

  @ParameterizedTest
  @CsvSource({
    "bit, *, 0000000360",
    "bit, *, 00000003000808",
    "short, 2x*, 000000040001000200030004",
    "short, 2x*, 000000020001000200030004"
  })
  void arraysMayBeLaidOutAsStilOrAsAstropyDoesIt(String type, String size, String cell)
      throws IOException {
    byte[] rows = HexFormat.of().parseHex(cell + "000a0001" + cell + "00140002");
    Path file =
        file(
            """
            <VOTABLE><RESOURCE><TABLE><FIELD name="x" datatype="%s" arraysize="%s"/>
            <FIELD name="ra" datatype="short"/><FIELD name="dec" datatype="short"/>
            <DATA><BINARY><STREAM encoding="base64">%s</STREAM></BINARY></DATA></TABLE></RESOURCE></VOTABLE>
            """
                .formatted(type, size, Base64.getEncoder().encodeToString(rows)));
    assertThat(stars(file))
        .extracting(star -> star.astrometry().ra(), star -> star.astrometry().dec())
        .containsExactly(tuple(10.0, 1.0), tuple(20.0, 2.0));
  }
}
