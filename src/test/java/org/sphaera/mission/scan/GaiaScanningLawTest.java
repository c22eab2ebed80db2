package org.sphaera.mission.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.ARCSEC;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.orbit.Ecliptic;

class GaiaScanningLawTest {
  private static final ScanningLaw LAW = GaiaScanningLaw.of(1);
  private static final Vec3 Z = new Vec3(0, 0, 1);

  @Test
  void beginsByScanningTheEclipticPoles() {
    for (int day = -400; day < 28; day += 7) {
      Vec3 axis = LAW.attitude(GaiaScanningLaw.START + day * Tcb.DAY).rotate(Z);
      assertThat(axis.dot(Ecliptic.TO_ICRS.rotate(Z))).isCloseTo(0, within(1e-14));
    }
  }

  @Test
  void jumpsExactlyAtItsSwitches() {
    assertThat(LAW.switches()).hasSize(5).isSorted();
    for (long time : LAW.switches()) {
      assertThat(turn(LAW, time - 2, time - 1)).isLessThan(1e-10);
      assertThat(turn(LAW, time - 1, time)).isGreaterThan(1e-6);
      assertThat(turn(LAW, time, time + 1)).isLessThan(1e-10);
    }
  }

  @Test
  void theSpinAxisIsContinuousWhereForwardPrecessionStartsAndResumes() {
    for (long time : List.of(LAW.switches().get(0), LAW.switches().get(4))) {
      Vec3 jump = LAW.attitude(time).rotate(Z).minus(LAW.attitude(time - 1).rotate(Z));
      assertThat(jump.norm()).isLessThan(20 * ARCSEC);
    }
  }

  @Test
  void scalingSlowsTheSpinAndLeavesTheAxis() {
    ScanningLaw slow = GaiaScanningLaw.of(0.1);
    for (int month = 0; month < 120; month++) {
      long time = GaiaScanningLaw.START + month * Tcb.YEAR / 12;
      assertThat(slow.attitude(time).rotate(Z).minus(LAW.attitude(time).rotate(Z)).norm())
          .isLessThan(1e-14);
      assertThat(turn(slow, time, time + Tcb.SECOND) / ARCSEC).isCloseTo(5.996, within(0.005));
    }
  }

  private static double turn(ScanningLaw law, long from, long to) {
    Quaternion q = law.attitude(from).inverse().after(law.attitude(to));
    return 2 * Math.atan2(new Vec3(q.x(), q.y(), q.z()).norm(), Math.abs(q.w()));
  }
}
