package org.sphaera.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sphaera.SharedData;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Interval;
import org.sphaera.mission.scan.GaiaScanningLaw;

class GaiaEphemerisTest {
  @Test
  void followsTheRealOrbit() throws IOException {
    Interval mission = new Interval(GaiaScanningLaw.START, Utc.parse("2025-01-15"));
    GaiaEphemeris gaia = new GaiaEphemeris(mission.start(), mission.end());
    List<Double> errors = new ArrayList<>();
    for (String line : Files.readAllLines(SharedData.file("scanning/gaia.eph"))) {
      if (line.startsWith("#")) {
        continue;
      }
      double[] row =
          Arrays.stream(line.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray();
      long time = Tcb.ofJulianDate(row[0]);
      if (mission.contains(time)) {
        errors.add(gaia.position(time).minus(new Vec3(row[1], row[2], row[3])).norm());
      }
    }
    assertThat(errors).hasSizeGreaterThan(3800).allMatch(au -> au < 0.0004);
  }
}
