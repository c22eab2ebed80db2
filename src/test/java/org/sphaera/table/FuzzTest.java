package org.sphaera.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.sphaera.astrometry.Star;
import org.sphaera.error.BadInputException;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.input.mission.GapReader;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/** Any bytes give a table or a BadInputException. -Dsphaera.fuzz=N tries N mutants of each seed. */
@Timeout(value = 3600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FuzzTest extends TableFixture {
  private static final int MUTANTS = Integer.getInteger("sphaera.fuzz", 100);

  private static final List<String> TOKENS =
      List.of(
          "\"",
          "\n",
          ",",
          "|",
          " ",
          "-",
          "#",
          "(",
          ")",
          "[",
          "]",
          "*",
          "&a ",
          "*a",
          ":",
          "\0",
          "\u00ff\u00ff\u00ff\u007f",
          "99999999999999999999",
          "1e999",
          "1e-999999999",
          "0",
          "NaN",
          "<TR>",
          "</TABLE>",
          "<![CDATA[",
          "B1950",
          "x*",
          "------\n");

  private static final String EPOCHS =
      """
      id,ra0,dec0,ccd,time [d since 2010.0],w,sigma,psi [rad],parallax_factor,used
      7,10,20,AF1,"(1759.4, 1759.5)","(1, NaN)",0.1,1,0.5,"[true false]"
      7,10,20,2,2016-01-01T00:00:00,1,0.1,1,0.5,1
      """;

  private static final String BINARY =
      """
      <VOTABLE><RESOURCE><TABLE><FIELD name="x" datatype="short" arraysize="2x*"/>
      <FIELD name="ra" datatype="short"/><FIELD name="dec" datatype="short"/><DATA><BINARY2>
      <STREAM encoding="base64">AAAAAAQAAQACAAMABAAKAAE=</STREAM></BINARY2></DATA></TABLE></RESOURCE></VOTABLE>
      """;

  @Test
  void mutatedTextIsReadOrRefused() throws IOException {
    for (String text : Stream.concat(SampleTables.catalogues(), Stream.of(BINARY)).toList()) {
      fuzz(text.getBytes(UTF_8), TableFixture::stars);
    }
    fuzz(EPOCHS.getBytes(UTF_8), TableFixture::sources);
    fuzz(
        "start [rev],end\n1200,1300.5\n2015-01-01,2016-01-01\n".getBytes(UTF_8),
        file -> GapReader.read(file, ReadOptions.DEFAULT, note -> {}));
    fuzz(
        "jd,qx,qy,qz,qw\n2457936.87500000000001,0,0,0,1\n".getBytes(UTF_8),
        file -> AttitudeTable.read(file, ReadOptions.DEFAULT, row -> {}));
  }

  @Test
  void mutatedContainersAreReadOrRefused() throws IOException {
    fuzz(zip("a.csv", EPOCHS, "b.csv", EPOCHS), TableFixture::sources);
    List<Column> columns =
        List.of(
            new Column("id", Column.Type.STRING),
            new Column("ra", Column.Type.DOUBLE),
            new Column("dec", Column.Type.INT),
            new Column("rv", Column.Type.DOUBLE_ARRAY));
    for (String name : List.of("a.parquet", "a.fits", "a.avro")) {
      Path file = folder.resolve(name);
      try (RowWriter<Object[]> rows = TableWriter.open(file, columns, false)) {
        IntStream.range(0, 20)
            .forEach(i -> rows.accept(new Object[] {"s" + i, i, i, new double[] {i, 1}}));
        rows.commit();
      }
      fuzz(Files.readAllBytes(file), TableFixture::stars);
    }
  }

  private void fuzz(byte[] seed, Consumer<Path> reader) throws IOException {
    reader.accept(file(seed));
    Random random = new Random(seed.length);
    int refused = 0;
    for (int i = 0; i < MUTANTS; i++) {
      String mutant = new String(seed, ISO_8859_1);
      for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
        mutant = mutated(mutant, random);
      }
      try {
        reader.accept(file(mutant.getBytes(ISO_8859_1)));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).startsWith(folder.toString());
        refused++;
      } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
        throw new AssertionError(e + " from mutant " + i + ":\n" + mutant, e);
      }
    }
    assertThat(refused).isPositive();
  }

  private static String mutated(String text, Random random) {
    int from = random.nextInt(text.length() + 1);
    int to = Math.min(text.length(), from + random.nextInt(12));
    String token = TOKENS.get(random.nextInt(TOKENS.size()));
    String rest = text.substring(from);
    return text.substring(0, from)
        + switch (random.nextInt(8)) {
          case 0 -> "";
          case 1 -> text.substring(to);
          case 2 -> token + text.substring(to);
          case 3 -> token.repeat(random.nextInt(1, 3000)) + rest;
          case 4 -> text.substring(random.nextInt(from + 1), from) + rest;
          case 5 -> token + rest.substring(Math.min(rest.length(), token.length()));
          default -> (char) random.nextInt(256) + rest.substring(Math.min(rest.length(), 1));
        };
  }

  @Test
  void aFileThatBreaksOffIsNeverTakenForAShorterOne() throws IOException {
    List<Column> columns =
        List.of(new Column("ra", Column.Type.DOUBLE), new Column("dec", Column.Type.DOUBLE));
    for (String name : List.of("a.parquet", "a.fits", "a.avro", "a.vot")) {
      Path file = folder.resolve(name);
      try (RowWriter<Object[]> rows = TableWriter.open(file, columns, false)) {
        IntStream.range(0, 400).forEach(i -> rows.accept(new Object[] {0.9 * i, 0.2 * i}));
        rows.commit();
      }
      byte[] whole = Files.readAllBytes(file);
      List<Star> stars = stars(file);
      List<String> said = report(file).notes(folder);
      for (int length : new Random(1).ints(MUTANTS, 1, whole.length).toArray()) {
        assertRefusedOrSame(Arrays.copyOf(whole, length), stars, said, name + " cut at " + length);
      }
    }
  }

  @Test
  void aLetterInANumberIsNeverReadAsAnotherNumber() throws IOException {
    int tried = 0;
    for (String text : SampleTables.catalogues().toList()) {
      List<Star> stars = stars(file(text.getBytes(UTF_8)));
      List<String> said = report(file(text.getBytes(UTF_8))).notes(folder);
      for (MatchResult digit : Pattern.compile("(?<=\\d\\.)\\d").matcher(text).results().toList()) {
        String mutant = text.substring(0, digit.start()) + "q" + text.substring(digit.end());
        assertRefusedOrSame(mutant.getBytes(UTF_8), stars, said, mutant);
        tried++;
      }
    }
    assertThat(tried).isGreaterThan(10);
  }

  /** Other stars than {@code expected} need a note that the sound file did not get. */
  private void assertRefusedOrSame(
      byte[] mutant, List<Star> expected, List<String> said, String what) throws IOException {
    try {
      Path file = file(mutant);
      if (said.containsAll(report(file).notes(folder))) {
        assertThat(stars(file)).as(what).isEqualTo(expected);
      }
    } catch (BadInputException e) {
      assertThat(e.getMessage()).startsWith(folder.toString());
    }
  }
}
