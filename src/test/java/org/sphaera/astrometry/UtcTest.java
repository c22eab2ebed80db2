package org.sphaera.astrometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.error.BadInputException;

class UtcTest {
  @Test
  void tcbLeadsByTheKnownOffset() {
    // 34 s to TAI, 32.184 s to TT, and 16.1468 s of drift since 1977.
    assertThat(Utc.parse("2010-01-01") / 1e9).isCloseTo(82.3308, within(2e-4));
  }

  @Test
  void readsEveryForm() {
    long noon = Utc.parse("2016-07-01T12:00:00.000");
    assertThat(
            List.of(
                "2016-07-01T12:00",
                " 2016-07-01 12:00:00 ",
                "2016-07-01T12:00:00Z",
                "2016-07-01T14:00+02:00"))
        .map(Utc::parse)
        .containsOnly(noon);
    assertThat(List.of("2017.5", "J2017.5", "2457936.875", "JD 2457936.875"))
        .map(Utc::parse)
        .containsOnly(15 * (Tcb.YEAR / 2));
  }

  @Test
  void countsLeapSeconds() {
    long before = Utc.parse("2016-12-31T23:59:59.250");
    assertThat(Utc.format(before + Tcb.SECOND)).isEqualTo("2016-12-31T23:59:60.250");
    assertThat(Utc.format(before + 2 * Tcb.SECOND)).isEqualTo("2017-01-01T00:00:00.250");
    assertThat(Utc.parse("2016-12-31T23:59:60.250") - before).isCloseTo(Tcb.SECOND, within(20L));
    assertThat(Utc.format(Utc.parse("2015-06-30T23:59:59.9996")))
        .isEqualTo("2015-06-30T23:59:60.000");
  }

  @Test
  void roundTripsToHalfAMillisecond() {
    for (long time :
        new Random(4).longs(2000, Tcb.ofJulianYear(1901), Tcb.ofJulianYear(2150)).toArray()) {
      assertThat(Utc.parse(Utc.format(time))).isCloseTo(time, within(500_010L));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "yesterday, J2016.5",
    "'', J2016.5",
    "2016-02-30, 2016-07-01",
    "57000, 2457571.0",
    "NaN, J2016.5",
    "2016-03-01T23:59:60, leap second",
    "1066-10-14, 1900 to 2150",
    "9999, 1900 to 2150",
    "1000000.5, 1900 to 2150"
  })
  void saysHowToMendBadText(String text, String advice) {
    assertThatThrownBy(() -> Utc.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(advice);
  }
}
