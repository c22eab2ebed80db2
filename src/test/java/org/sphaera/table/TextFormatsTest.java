package org.sphaera.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.table.format.Limits;

class TextFormatsTest extends TableFixture {
  private static final String PLAIN =
      "name,ra,dec,parallax\nMérope,56.5815,23.948,8.58\nb,0.5,-1.25,-2\n";
  private static final List<Star> STARS =
      List.of(
          new Star(
              "Mérope",
              Double.NaN,
              new Astrometry(56.5815, 23.948, 8.58, 0, 0, 0),
              Double.NaN,
              false),
          new Star("b", Double.NaN, new Astrometry(0.5, -1.25, -2, 0, 0, 0), Double.NaN, false));

  static Stream<String> spellings() {
    return Stream.of(
        PLAIN,
        PLAIN.strip(),
        "\uFEFF" + PLAIN.replace("\n", "\r\n"),
        PLAIN.replace('\n', '\r'),
        PLAIN.replace(',', '\t'),
        PLAIN.replace(",", " | "),
        PLAIN.replace(",", "   "),
        PLAIN.replace(',', ';').replace('.', ','),
        "sep=:\n" + PLAIN.replace(',', ':'),
        PLAIN.replaceAll("[^,\n]+", "\"$0\""),
        PLAIN.replace("\n", ",,\n,,,\n\n"),
        PLAIN.replace("-", "\u2212"),
        "Stars with RA and Dec\nExported 2024-01-01,,,\n\n" + PLAIN,
        "# ra dec in degrees\n" + PLAIN + "# the end\n",
        "# " + PLAIN.replace(',', ' '),
        PLAIN.replace("name,ra,dec,parallax", "Name,RA [deg],DEC (deg),Plx"),
        PLAIN.replace("name,ra,dec,parallax", "sourceId,RAJ2000,DEJ2000,parallaxMas"),
        PLAIN.replace("parallax\n", "parallax\n,deg,deg,mas\n---,---,---,---\n"),
        PLAIN.replace("\nb,", "\nname,ra,dec,parallax\nb,"),
        "x,y\n1,2\n\n" + PLAIN + "\nra,dec\n3,4\n");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameStars(String text) throws IOException {
    assertThat(stars(file(text))).isEqualTo(STARS);
    assertThat(stars(file(gzip(text.getBytes(UTF_8))))).isEqualTo(STARS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM"})
  void wideEncodingsAreRecognised(String charset) throws IOException {
    assertThat(stars(file(PLAIN.getBytes(Charset.forName(charset))))).isEqualTo(STARS);
  }

  @Test
  void aWideEncodingWithoutItsMarkMustBeNamed() throws IOException {
    Path wide = file(PLAIN.getBytes(StandardCharsets.UTF_16LE));

    assertRefused(() -> stars(wide), "--encoding");
    assertThat(stars(wide, new ReadOptions(Map.of(), StandardCharsets.UTF_16LE))).isEqualTo(STARS);
  }

  @Test
  void aCodePageIsAskedForOnlyWhereItMatters() throws IOException {
    Path legacy = file(PLAIN.getBytes(ISO_8859_1));
    assertRefused(() -> stars(legacy), "line 2", "--encoding");
    assertThat(stars(legacy, new ReadOptions(Map.of(), ISO_8859_1))).isEqualTo(STARS);
    assertThat(
            stars(file("ra,dec,remark\n1,2,été\n".getBytes(ISO_8859_1))).get(0).astrometry().dec())
        .isEqualTo(2);
  }

  @Test
  void otherTablesAreNoted() throws IOException {
    assertThat(report(file("x,y\n1,2\n\n" + PLAIN + "\nra,dec\n3,4\n")).notes())
        .anyMatch(note -> note.contains("begins at line 4"))
        .anyMatch(note -> note.startsWith("Another table begins at line 8"));
  }

  @Test
  void aQuotedCellMaySpanLines() throws IOException {
    assertThat(stars(file("name,remark,ra,dec\n\"a,\"\"b\"\"\",\"one\ntwo\",1,2\n=\"007\",,3,4\n")))
        .extracting(Star::id)
        .containsExactly("a,\"b\"", "007");
  }

  static Stream<Arguments> badTexts() {
    return Stream.of(
        Arguments.of("", "is empty"),
        Arguments.of("ra,dec\n", "no rows"),
        Arguments.of("1,2\n3,4\n", "No row of column names"),
        Arguments.of("ra;dec\n1,234;5\n", "line 2: ra \"1,234\" is ambiguous"),
        Arguments.of("ra;dec;plx\n0,5;5;1.234\n", "plx \"1.234\" is ambiguous"),
        Arguments.of("id,ra,dec\n5.54E+18,1,2\n", "line 2: id \"5.54E+18\" may have lost digits"),
        Arguments.of("ra,dec\n1,2\n1,5,2,5\n", "line 3: the row has 4 cells"),
        Arguments.of("ra,dec,plx\n1,2,3\n1,2\n", "line 3: the row has 2 cells"),
        Arguments.of("ra,dec\n1,2\n\"3,4\n", "line 3: a quotation mark"),
        Arguments.of("ra,dec\n" + "1,2\n".repeat(2000) + "\0\0\0", "line 2002"),
        Arguments.of("id,ra,dec\na,1,2\nTotal,1,2\n", "row of sums"),
        Arguments.of("ra,dec\n1f,2\n", "\"1f\" is not a number"),
        Arguments.of("ra,dec\n1,2\nra [rad],dec [rad]\n1,1\n", "other units"),
        Arguments.of("PK\3\4 cut short", "damaged or truncated"),
        Arguments.of("\1\2\3\4\5", "known format"),
        Arguments.of("<html><body>Not found</body></html>", "is a web page"),
        Arguments.of("x".repeat(Limits.CELL + 1), "limit of 1048576 characters"),
        Arguments.of("ra,dec" + ",x".repeat(Limits.COLUMNS), "limit of 10000 columns"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badTexts")
  void badTextIsRefusedByName(String text, String words) throws IOException {
    Path file = file(text);
    assertRefused(() -> stars(file), file.toString(), words);
  }

  @Test
  void whatIsNoWholeFileIsRefused() throws IOException {
    assertRefused(() -> stars(folder.resolve("absent.csv")), "absent.csv does not exist");
    assertRefused(() -> stars(folder), "is a folder");
    byte[] packed = gzip(("ra,dec\n" + "1.5,2.5\n".repeat(20_000)).getBytes(UTF_8));
    Path cut = file(Arrays.copyOf(packed, packed.length - 20));
    assertRefused(() -> stars(cut), "truncated");
  }
}
