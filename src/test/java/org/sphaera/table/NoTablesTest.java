package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.error.BadInputException;
import org.sphaera.input.catalogue.SourceIds;
import org.sphaera.input.mission.GapReader;
import org.sphaera.input.mission.SeriesReader;

/** A scenario from someone else may name any file, and a refusal must not show what is in it. */
class NoTablesTest extends TableFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "machine SECRET//login SECRET//password SECRET",
        "time SECRET//key SECRET//port 22",
        "SECRET word here",
        "SECRET,word",
        "SECRET=1, x//B=2",
        "Date: SECRET 12//foo SECRET//bar",
        "root:x:0:0:SECRET user,,,:/root://ra:x:1:1:ra dec:/SECRET",
        "<?xml version='1.0'?><SECRET a='SECRET'/>",
        "{\"SECRET\": 1}",
        "# SECRET time ra dec//SECRET = SECRET"
      })
  void aFileThatIsNoTableIsNotQuoted(String text) throws IOException {
    Path file = lines(text);
    for (Runnable reading :
        List.<Runnable>of(
            () -> SeriesReader.read("x", file, ReadOptions.DEFAULT, note -> {}),
            () -> GapReader.read(file, ReadOptions.DEFAULT, note -> {}),
            () -> stars(file))) {
      assertThatThrownBy(reading::run)
          .isInstanceOf(BadInputException.class)
          .hasMessageNotContaining("SECRET");
    }
  }

  @Test
  void aTablesColumnsAreListed() throws IOException {
    Path file = lines("Star number,Model RA [deg],Model Dec [deg]//1,132.5,-41.25");
    assertRefused(() -> stars(file), "Star number, Model RA, Model Dec");
  }

  @Test
  void aRowOfSumsIsCalledOne() throws IOException {
    Path file = lines("label,ra,dec//a,200,1//b,300,2//Total,500,3");
    assertRefused(() -> stars(file), "line 4", "row of sums. Remove");
  }

  @Test
  void idsMayStandOnOneLine() throws IOException {
    assertThat(SourceIds.read(file("[17, 748,4318465066420528000]\n"), ReadOptions.DEFAULT))
        .containsExactly("17", "748", "4318465066420528000");
  }

  @Test
  void aSeriesHeedsPlaceholdersAndOptions() throws IOException {
    Path file = lines("when,level,other//57000,1,7//57001,-999,7//57002,3,7");
    assertThat(
            SeriesReader.read(
                    "x",
                    file,
                    new ReadOptions(Map.of("obs_time_tcb", "when:mjd", "value", "level"), null),
                    note -> {})
                .values())
        .containsExactly(1.0, 3.0);
  }
}
