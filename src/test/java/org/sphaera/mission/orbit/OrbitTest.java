package org.sphaera.mission.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sphaera.SharedData;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.scan.GaiaScanningLaw;

class OrbitTest {
  private static final long[] INSTANTS =
      new Random(3).longs(300, Tcb.ofJulianYear(1990), Tcb.ofJulianYear(2060)).toArray();

  @Test
  void velocityIsTheDerivativeOfPosition() {
    long step = 50 * Tcb.SECOND;
    for (long time : INSTANTS) {
      Vec3 slope =
          Orbit.position(time + step)
              .minus(Orbit.position(time - step))
              .times(AU_LIGHT_SECONDS / 100);
      assertThat(slope.minus(Orbit.velocity(time)).norm()).isLessThan(2e-14);
    }
  }

  @Test
  void roundingNoiseIsAFewUnitsInTheLastPlace() {
    for (long time : INSTANTS) {
      Vec3 secondDifference =
          Orbit.position(time + 1000)
              .plus(Orbit.position(time - 1000))
              .minus(Orbit.position(time).times(2));
      assertThat(secondDifference.norm()).isLessThan(5e-15);
    }
  }

  @Test
  void passesPerihelionInJanuaryAndAphelionInJuly() {
    assertThat(fromSun("2016-01-04").norm()).isCloseTo(1.01 * 0.98329, within(2e-5));
    assertThat(fromSun("2016-07-04").norm()).isCloseTo(1.01 * 1.01671, within(2e-5));
  }

  @Test
  void theSunIsWhereItWasAtJ2000() {
    assertThat(Orbit.sun(Ecliptic.J2000).minus(new Vec3(-0.00714, -0.00264, -0.00092)).norm())
        .isLessThan(5e-5);
  }

  @Test
  void staysAtTheCentreOfGaiasRealOrbit() throws IOException {
    Vec3 sum = Vec3.ZERO;
    int days = 0;
    for (String line : Files.readAllLines(SharedData.file("scanning/gaia.eph"))) {
      if (line.startsWith("#")) {
        continue;
      }
      double[] row =
          Arrays.stream(line.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
      long time = Tcb.ofJulianDate(row[0]);
      if (time >= GaiaScanningLaw.START) {
        Vec3 offset = new Vec3(row[1], row[2], row[3]).minus(Orbit.position(time));
        assertThat(offset.norm()).isLessThan(0.0027);
        sum = sum.plus(offset);
        days++;
      }
    }
    assertThat(days).isGreaterThan(3800);
    assertThat(sum.norm() / days).isLessThan(1e-4);
  }

  private static Vec3 fromSun(String date) {
    long time = Utc.parse(date);
    return Orbit.position(time).minus(Orbit.sun(time));
  }
}
