package org.sphaera.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.mission.Gaps;

class GostAgreementTest {
  private static final long MINUTE = 60 * Tcb.SECOND;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GOST-42.03733343244703--31.42348623214663-dr4.csv",
        "HD145675_gost.csv",
        "HD98649_gost.csv",
        "htof_HIP027321.csv",
        "htof_HIP049699.csv",
        "orvara_HIP003850.csv"
      })
  void findsGostsTransitsAndNoOthers(String name) throws IOException {
    GostFile gost = GostFile.read(name);
    List<GaiaTransit> expected = gost.transits();
    long end = expected.get(expected.size() - 1).time() + MINUTE;
    // A file does not say when its span begins, but all cover the time from 2014-09-26.
    long start = Math.min(expected.get(0).time() - MINUTE, Utc.parse("2014-09-26"));

    List<GaiaTransit> found = new TransitForecast(start, end, Gaps.NONE).of(gost.star());

    assertThat(found).hasSameSizeAs(expected).hasSizeGreaterThan(70);
    for (int i = 0; i < found.size(); i++) {
      assertAgrees(found.get(i), expected.get(i));
    }
  }

  /** GOST leaves out a few transits that graze a row's edge, where arcseconds decide. */
  @ParameterizedTest
  @ValueSource(strings = {"HD118203_gost.csv", "HD222237_gost.csv"})
  void missesNoneAndAddsNoneAtASwitchOfPhase(String name) throws IOException {
    GostFile gost = GostFile.read(name);
    List<GaiaTransit> expected = gost.transits();
    long end = expected.get(expected.size() - 1).time() + MINUTE;
    List<GaiaTransit> added =
        new ArrayList<>(
            new TransitForecast(expected.get(0).time() - MINUTE, end, Gaps.NONE).of(gost.star()));
    for (GaiaTransit transit : expected) {
      assertThat(added.removeIf(ours -> Math.abs(ours.time() - transit.time()) < Tcb.SECOND))
          .as("%s", transit)
          .isTrue();
    }
    assertThat(added).hasSizeLessThanOrEqualTo(2);
    for (String day :
        List.of("2014-08-25", "2014-09-25", "2017-02-09", "2019-07-17", "2020-07-29")) {
      assertThat(added).noneMatch(ours -> Math.abs(ours.time() - Utc.parse(day)) < 30 * Tcb.DAY);
    }
  }

  private static void assertAgrees(GaiaTransit ours, GaiaTransit gost) {
    assertThat(ours.time()).isCloseTo(gost.time(), within(Tcb.SECOND / 10));
    assertThat(ours.barycentricJulianDate())
        .isCloseTo(gost.barycentricJulianDate(), within(0.1 / 86_400));
    assertThat(ours.following()).isEqualTo(gost.following());
    assertThat(ours.ccdRow()).isEqualTo(gost.ccdRow());
    assertThat(ours.scanAngleDeg()).isCloseTo(gost.scanAngleDeg(), within(0.01));
    assertThat(ours.parallaxFactorAl()).isCloseTo(gost.parallaxFactorAl(), within(0.0005));
    assertThat(ours.parallaxFactorAc()).isCloseTo(gost.parallaxFactorAc(), within(0.0005));
  }
}
