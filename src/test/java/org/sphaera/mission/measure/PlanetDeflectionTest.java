package org.sphaera.mission.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.UAS;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sphaera.SharedData;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.orbit.Orbit;

class PlanetDeflectionTest {
  private static void assertAgrees(String line) {
    double[] v = Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
    Triad triad = new Astrometry(v[1], v[2], 0, 0, 0, 0).triad();
    long time = Tcb.ofJulianDate(v[0]);
    Vec3 fromSun = new Vec3(v[3], v[4], v[5]).minus(Orbit.sun(time));
    Vec3 shift = triad.toLocal(PlanetDeflection.shift(triad.r(), fromSun, time)).times(1 / UAS);
    // The reference lacks Uranus and Neptune, which add up to 0.08 uas to a component.
    assertThat(new double[] {shift.x(), shift.y()})
        .as(line)
        .containsExactly(
            new double[] {v[6], v[7]}, within(Math.max(0.1, 0.02 * Math.hypot(v[6], v[7]))));
  }

  /** A value of ERFA's ldn, with the planets of its plan94. */
  @Test
  void agreesWithErfaNearJupiter() {
    assertAgrees(
        "2457866.76916,195.9625527,-9.8372577,-0.8497186,-0.5027333,-0.2186167,2.0174,-19.7112");
  }

  @Test
  void agreesWithErfaEverywhere() throws IOException {
    List<String> lines =
        Files.readAllLines(SharedData.file("reference/planet_deflection_erfa.csv"));
    assertThat(lines).hasSizeGreaterThan(20);
    lines.stream().skip(1).forEach(PlanetDeflectionTest::assertAgrees);
  }
}
