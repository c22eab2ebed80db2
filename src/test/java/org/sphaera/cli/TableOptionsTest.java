package org.sphaera.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableOptionsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          transits --ra 1 --dec 2 --column ra=x --to 2015.0      | --column ra=x is not used
          transits --catalogue @ --column start=x --to 2015.0    | --column start=x is not used
          transits --ra 1 --dec 2 --epoch 2000 --to 2015.0       | --epoch is not used
          fit @ --column parallax=x                              | --column parallax=x is not used
          simulate case-a1 --column ra=x --out @/run             | --column ra=x is not used
          transits --ra 1 --dec 2 --from 2013.0 --to 2013.5      | Gaia was not observing
          transits --catalogue @ --to 2015.0                     | hold at J2016.0; --epoch
          """)
  void whatHasNoEffectOrIsAssumedIsSaid(String line, String words) throws IOException {
    assertThat(errors(line)).containsOnlyOnce(words);
  }

  @Test
  void whatIsUsedGetsNoRemark() throws IOException {
    assertThat(errors("transits --catalogue @ --column ra=ra --epoch J2000 --from 2024.0").lines())
        .singleElement()
        .asString()
        .startsWith("Took source_id from id, parallax from plx.");
  }

  private String errors(String line) throws IOException {
    Path stars =
        Files.writeString(
            folder.resolve("stars.csv"), "id,ra,dec,plx,pmra,pmdec\na,150,20,1,2,3\n");
    StringWriter err = new StringWriter();
    Main.execute(
        new PrintWriter(new StringWriter()),
        new PrintWriter(err),
        Stream.of(line.split(" "))
            .map(word -> word.replace("@", stars.toString()))
            .toArray(String[]::new));
    return err.toString();
  }
}
