package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.SharedData;
import org.sphaera.astrometry.Tcb;
import org.sphaera.input.mission.GapReader;
import org.sphaera.mission.Interval;

class GapReaderTest extends TableFixture {
  private static List<Interval> gaps(Path file) {
    return GapReader.read(file, ReadOptions.DEFAULT, note -> {}).intervals();
  }

  @Test
  void readsGaiasGapsInRevolutions() {
    List<Interval> gaps = gaps(SharedData.file("scanning/dr3_Astrometry.csv"));
    assertThat(gaps).hasSize(137);
    assertThat(Tcb.julianDate(gaps.get(0).start())).isCloseTo(2456866.3736, within(1e-8));
    assertThat(gaps.get(0).end() - gaps.get(0).start()).isCloseTo(Tcb.DAY * 52 / 100, within(100L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "start,end\n2457023.75,2457389",
        "start_year,end_year\n2015,2016",
        "start [rev],end\n1717.6256,3178.6256"
      })
  void everyUnitGivesTheSameGap(String text) throws IOException {
    Interval gap = gaps(file(text)).get(0);
    assertThat(gap.start()).isEqualTo(Tcb.ofJulianYear(2015));
    assertThat(gap.end()).isCloseTo(Tcb.ofJulianYear(2016), within(100L));
  }

  @ParameterizedTest
  @CsvSource({
    "2015 2016,ambiguous",
    "1200 2457000,fits no unit",
    "1300 1200,before the gap's start"
  })
  void doubtfulGapsAreRefused(String row, String words) throws IOException {
    Path file = file("start end\n" + row);
    assertRefused(() -> gaps(file), words);
  }
}
