package org.sphaera.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Interval;
import org.sphaera.mission.scan.GaiaScanningLaw;
import org.sphaera.mission.scan.ScanningLaw;

class TransitForecastTest {
  private static final long END = Utc.parse("2025-01-15");
  private static final TransitForecast MISSION =
      new TransitForecast(GaiaScanningLaw.START, END, Gaps.NONE);
  private static final Star STAR = star(2016, new Astrometry(120, 35, 0, 0, 0, 0));

  @Test
  void skippingLosesNothingThatASteppedSearchFinds() {
    // Four months around the reversal of the precession, for stars all over the sky.
    long from = Utc.parse("2019-05-15");
    long to = Utc.parse("2019-09-15");
    long step = 600 * Tcb.SECOND;
    ScanningLaw law = GaiaScanningLaw.of(1);
    GaiaEphemeris gaia = new GaiaEphemeris(from, to);
    TransitForecast forecast = new TransitForecast(from, to, Gaps.NONE);
    List<Quaternion> toInstrument = new ArrayList<>();
    for (long time = from; time < to; time += step) {
      toInstrument.add(law.attitude(time + step / 2).inverse());
    }
    int total = 0;
    for (Star star : randomStars(100)) {
      Track track = Track.of(star);
      List<Long> expected = new ArrayList<>();
      for (int i = 0; i < toInstrument.size(); i++) {
        long middle = from + i * step + step / 2;
        Vec3 seen = toInstrument.get(i).rotate(track.apparent(middle, gaia));
        if (Math.abs(seen.z()) > DEG) {
          continue;
        }
        for (FieldOfView field : FieldOfView.values()) {
          long wait = Math.round(field.spinToGo(seen) / GaiaScanningLaw.SPIN_RATE * Tcb.SECOND);
          long time = middle + wait;
          if (Math.abs(wait) < step / 2
              && field
                  .row(law.attitude(time).inverse().rotate(track.apparent(time, gaia)))
                  .isPresent()) {
            expected.add(time);
          }
        }
      }
      List<GaiaTransit> found = forecast.of(star);
      assertThat(found).hasSameSizeAs(expected);
      for (int i = 0; i < found.size(); i++) {
        assertThat(found.get(i).time()).isCloseTo(expected.get(i), within(Tcb.SECOND / 20));
      }
      total += found.size();
    }
    assertThat(total).isGreaterThan(400);
  }

  @Test
  void theMeanCountIsTheAreaThatTheFieldsSweep() {
    // Two fields of seven CCDs each sweep a band round the sky in every revolution.
    double band = 7 * 1966 * 0.1768 * ARCSEC;
    double spin = GaiaScanningLaw.SPIN_RATE * (double) (END - GaiaScanningLaw.START) / Tcb.SECOND;
    double mean =
        randomStars(500).parallelStream()
            .mapToInt(star -> MISSION.of(star).size())
            .average()
            .orElseThrow();
    assertThat(mean).isCloseTo(2 * band * spin / (4 * Math.PI), within(8.0));
  }

  @Test
  void aTransitDoesNotDependOnTheSpan() {
    List<GaiaTransit> all = MISSION.of(STAR);
    TransitForecast part = new TransitForecast(all.get(20).time(), all.get(50).time(), Gaps.NONE);
    assertThat(part.of(STAR)).isEqualTo(all.subList(20, 50));
  }

  @Test
  void gapsRemoveTheirTransits() {
    List<GaiaTransit> all = MISSION.of(STAR);
    Gaps gaps = Gaps.of(List.of(new Interval(all.get(0).time(), all.get(30).time())));
    assertThat(new TransitForecast(GaiaScanningLaw.START, END, gaps).of(STAR))
        .isEqualTo(all.subList(30, all.size()));
  }

  @Test
  void aMovingStarIsTimedWhereItIsThen() {
    Star barnard = star(1991.25, new Astrometry(269.454, 4.668, 0, -798, 10_327, 0));
    for (GaiaTransit transit : MISSION.of(barnard).subList(0, 40)) {
      Astrometry then = barnard.at(Tcb.julianYear(transit.time())).astrometry();
      Star frozen = star(2016, new Astrometry(then.ra(), then.dec(), 0, 0, 0, 0));
      assertThat(MISSION.of(frozen)).anyMatch(t -> Math.abs(t.time() - transit.time()) < 10_000);
    }
  }

  @Test
  void unknownParametersCountAsZero() {
    double unknown = Double.NaN;
    Star bare = star(unknown, new Astrometry(120, 35, unknown, unknown, unknown, unknown));
    assertThat(MISSION.of(bare)).isNotEmpty().isEqualTo(MISSION.of(STAR));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-90, 90})
  void thePolesAreOrdinaryPoints(double dec) {
    assertThat(MISSION.of(star(2016, new Astrometry(0, dec, 0, 0, 0, 0))))
        .hasSizeBetween(120, 260)
        .allMatch(t -> Math.abs(t.scanAngleDeg()) <= 180 && Math.abs(t.parallaxFactorAl()) < 0.75);
  }

  @Test
  void refusesABackwardSpan() {
    assertThatThrownBy(() -> new TransitForecast(END, GaiaScanningLaw.START, Gaps.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("start before the end");
  }

  private static List<Star> randomStars(int count) {
    Random random = new Random(5);
    List<Star> stars = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double dec = Math.asin(random.nextDouble(-1, 1)) / DEG;
      stars.add(star(2016, new Astrometry(random.nextDouble(360), dec, 10, 50, -50, 0)));
    }
    return stars;
  }

  private static Star star(double epoch, Astrometry astrometry) {
    return new Star("star", epoch, astrometry, Double.NaN, false);
  }
}
