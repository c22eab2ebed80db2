package org.sphaera.mission.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.orbit.Ecliptic;

class NominalScanningLawTest {
  private static final double SPIN = 60 * ARCSEC;
  private static final Vec3 Z = new Vec3(0, 0, 1);

  @Test
  void gaiasLoopsGiveThePublishedSpeed() {
    assertThat(Precession.speedFor(45 * DEG, 5.8)).isCloseTo(4.220745, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"45, 5.8", "43, 6.4", "20, 4", "90, 1", "55, 30"})
  void keepsItsAspectAngleSpinRateAndAxisSpeed(double aspectDeg, double loops) {
    ScanningLaw law = NominalScanningLaw.of(aspectDeg * DEG, loops, SPIN);
    double speed = Precession.speedFor(aspectDeg * DEG, loops);
    for (long time : instants()) {
      Vec3 axis = law.attitude(time).rotate(Z);
      assertThat(axis.dot(sun(time))).isCloseTo(Math.cos(aspectDeg * DEG), within(1e-13));

      long later = time + 10 * Tcb.SECOND;
      Quaternion turn = law.attitude(time).inverse().after(law.attitude(later));
      assertThat(2 * Math.atan2(turn.z(), turn.w()) / 10).isCloseTo(SPIN, within(1e-12));

      double axisStep = law.attitude(later).rotate(Z).minus(axis).norm();
      assertThat(axisStep / sun(later).minus(sun(time)).norm()).isCloseTo(speed, within(1e-5));
    }
  }

  @Test
  void loopsAsOftenAsAsked() {
    ScanningLaw law = NominalScanningLaw.of(50 * DEG, 7.3, SPIN);
    Vec3 pole = Ecliptic.TO_ICRS.rotate(Z);
    int ascents = 0;
    for (long time = 0; time < 10 * Tcb.YEAR; time += Tcb.DAY) {
      if (law.attitude(time).rotate(Z).dot(pole) < 0
          && law.attitude(time + Tcb.DAY).rotate(Z).dot(pole) >= 0) {
        ascents++;
      }
    }
    assertThat(ascents).isEqualTo(73);
  }

  @Test
  void hasNoKinksOrSignFlipsOverAWholeLoop() {
    // The fourth difference of the smooth motion is 5e-12 at this step; a flaw adds its own size.
    ScanningLaw law = NominalScanningLaw.of(45 * DEG, 5.8, SPIN);
    long start = Tcb.ofJulianYear(2059.8);
    double[] w = new double[550_000];
    for (int i = 0; i < w.length; i++) {
      w[i] = law.attitude(start + i * 10 * Tcb.SECOND).w();
    }
    double largest = 0;
    for (int i = 4; i < w.length; i++) {
      largest =
          Math.max(largest, Math.abs(w[i] - 4 * w[i - 1] + 6 * w[i - 2] - 4 * w[i - 3] + w[i - 4]));
    }
    assertThat(largest).isLessThan(2e-11);
  }

  @Test
  void tableAgreesWithIntegratingTheEquations() {
    Precession precession = new Precession(45 * DEG, 4.220745);
    double root = Math.sqrt(0.5);
    int steps = 1_000_000;
    double step = 9.0 / steps;
    double travel = 0;
    double lag = 0;
    for (int i = 0; i < steps; i++) {
      double phase = (i + 0.5) * step;
      double rate =
          (Math.sqrt(Math.pow(4.220745, 2) - Math.pow(Math.cos(phase), 2)) + root * Math.sin(phase))
              / root;
      travel += step / rate;
      lag += step * root * Math.sin(phase) / rate;
    }
    assertThat(precession.solarTravelTo(9)).isCloseTo(travel, within(1e-12));
    assertThat(precession.at(travel).revolvingPhase()).isCloseTo(9, within(1e-11));
    assertThat(precession.at(travel).spinLag()).isCloseTo(9 * root + lag, within(1e-11));
  }

  @Test
  void saysHowToMendImpossibleRates() {
    assertThatThrownBy(() -> NominalScanningLaw.of(45 * DEG, 0.3, SPIN))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("to 500 loops a year");
    assertThatThrownBy(() -> NominalScanningLaw.of(0, 5.8, SPIN))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("up to 90 deg");
    assertThatThrownBy(() -> NominalScanningLaw.of(45 * DEG, 5.8, Double.NaN))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("spin rate");
  }

  private static long[] instants() {
    return new Random(2).longs(200, Tcb.ofJulianYear(1990), Tcb.ofJulianYear(2060)).toArray();
  }

  private static Vec3 sun(long time) {
    double longitude = Ecliptic.solarLongitude(time);
    return Ecliptic.TO_ICRS.rotate(new Vec3(Math.cos(longitude), Math.sin(longitude), 0));
  }
}
