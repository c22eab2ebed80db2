package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.input.mission.GapReader;
import org.sphaera.mission.Interval;

class TimesTest extends TableFixture {
  private static final long TIME = Tcb.ofJulianYear(2017.5);

  private Path epochs(String heading, String time) throws IOException {
    return lines(heading + ";w;sigma;scan_angle;parallax_factor//" + time + ";1;0.1;30;0.5");
  }

  @ParameterizedTest
  @CsvSource({
    "time,57936.375",
    "mjd [d],57936.375",
    "time [d],2739.375",
    "t_yr,0",
    "time [decimal year],2017.5",
    "days_since_2010,2739.375",
    "time [yr since J2016.0],1.5",
    "time [s since 2017-07-02],32400",
    "time [BJD-2457000],936.875",
    "time [JD - 2400000],57936.875",
    "time [rev],5370.1256",
    "time,2.3668200000000000e+17",
    "obs_time_tcb,2017-07-02T09:00:00"
  })
  void everyCountGivesTheSameInstant(String heading, String time) throws IOException {
    assertThat(sources(epochs(heading, time)).get(0).time()[0]).isCloseTo(TIME, within(100L));
  }

  /** The seconds of TCB from J2010.0 are astropy's. */
  @ParameterizedTest
  @CsvSource({
    "date,2016-07-01 12:00:00,205070487.51058",
    "mjd_utc,57570.5,205070487.51058",
    "BJD_TDB,2457571.0,205070419.32651",
    "JD (TT),2457571.0,205070419.32658",
    "time [mjd tai],57570.5,205070451.51058"
  })
  void otherScalesBecomeTcb(String heading, String time, double seconds) throws IOException {
    assertThat((double) sources(epochs(heading, time)).get(0).time()[0] / 1e9)
        .isCloseTo(seconds, within(1e-4));
  }

  @Test
  void anUnknownOriginIsAskedFor() throws IOException {
    Path file = epochs("time", "2739.375");
    assertRefused(() -> sources(file), "--column obs_time_tcb=time:UNIT");
    assertThat(sources(file, column("obs_time_tcb", "time:d-since-2010.0")).get(0).time())
        .containsExactly(TIME);
    Path seconds = epochs("time [s]", "1e8");
    assertRefused(() -> sources(seconds), "from when");
    Path rounded = epochs("time", "2.36682E+17");
    assertRefused(() -> sources(rounded), "lost digits");
  }

  @Test
  void gapsMayBeDates() throws IOException {
    assertThat(
            GapReader.read(
                    lines("start,end//2015-01-01,2016-01-01T06:00Z"),
                    ReadOptions.DEFAULT,
                    note -> {})
                .intervals())
        .containsExactly(new Interval(Utc.parse("2015-01-01"), Utc.parse("2016-01-01T06:00")));
  }

  @Test
  void anAttitudeTakesAnyTimeThatHasDigitsEnough() throws IOException {
    List<Long> times = new ArrayList<>();
    for (String text :
        List.of(
            "jd,qx,qy,qz,qw//2457936.87500000000001",
            "obs_time_tcb,qx,qy,qz,qw//2017-07-02T09:00:00.000000001")) {
      AttitudeTable.read(
          lines(text + ",0,0,0,1"), ReadOptions.DEFAULT, row -> times.add(row.time()));
    }
    assertThat(times).containsExactly(TIME + 1, TIME + 1);
    Path coarse = lines("jd,qx,qy,qz,qw//2457936.875000001,0,0,0,1");
    assertRefused(() -> AttitudeTable.read(coarse, ReadOptions.DEFAULT, row -> {}), "too coarse");
  }
}
