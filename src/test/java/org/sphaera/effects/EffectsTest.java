package org.sphaera.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.UAS;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.orbit.Orbit;
import org.sphaera.mission.scan.ScanningLaw;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.simulation.MeasurementSimulator;
import org.sphaera.simulation.Satellite;

class EffectsTest {
  private static final Scenario SCENARIO =
      Scenario.DEFAULTS.with(Keys.SCALE, 0.01).with(Keys.DURATION_YEARS, 1.0);
  private static final Mission MISSION = TinyRuns.mission(SCENARIO);
  private static final Astrometry STAR = new Astrometry(200, 50, 0, 0, 0, 0);

  private final Observations observations =
      new MeasurementSimulator(new Satellite(SCENARIO, MISSION, List.of()))
          .observe(new Source("1", STAR, 13, STAR, null, false, false));
  private final FieldAngles angles = new FieldAngles(MISSION);

  private double[] shifts(Effect effect, double... values) {
    angles.compute(new MovingSource(STAR), observations);
    EffectRows rows =
        new EffectRows(MISSION, new Effects(List.of(new Effects.Member("", effect, 0, false))));
    rows.compute(Source.startingAt("1", STAR), observations, angles);
    double[] shifts = new double[observations.count];
    rows.addShifts(1, values, shifts);
    return shifts;
  }

  @Test
  void theBasicAngleFollowsTheSunsAzimuth() {
    double[] shifts = shifts(new BasicAngle(List.of(3), List.of(2)), 1, 2);
    ScanningLaw law = Mission.scanningLaw(SCENARIO);
    for (int i = 0; i < observations.count; i++) {
      long time = observations.time[i];
      Vec3 sun = law.attitude(time).inverse().rotate(Orbit.sun(time).minus(Orbit.position(time)));
      double omega = -Math.atan2(sun.y(), sun.x());
      double widening = 1000 * (Math.cos(3 * omega) + 2 * Math.sin(2 * omega));
      int detector = observations.detector[i];
      double expected =
          Detector.acrossScan(detector)
              ? 0
              : Detector.following(detector) ? widening / 2 : -widening / 2;
      assertThat(shifts[i]).isCloseTo(expected, within(0.5));
    }
  }

  @Test
  void gammaScalesHalfOfTheDeflection() {
    double[] shifts = shifts(new PpnGamma(), 1);
    MovingSource star = new MovingSource(STAR);
    for (int i = 0; i < observations.count; i++) {
      Vec3 fromSun = Orbit.position(observations.time[i]).minus(Orbit.sun(observations.time[i]));
      Vec3 deflection =
          STAR.triad().toLocal(star.properOffset(0, Vec3.ZERO, Vec3.ZERO, fromSun)).times(1 / UAS);
      assertThat(shifts[i])
          .isCloseTo(
              (angles.east[i] * deflection.x() + angles.north[i] * deflection.y()) / 2,
              within(0.01));
    }
  }

  @Test
  void fittingC1IsExplained() {
    Scenario scenario = SCENARIO.with(Keys.FIT_COS, List.of(1, 2));
    assertThatThrownBy(() -> EffectChoices.checkDetermined(scenario))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("parallax zero point", "fit.allow_degenerate");
  }
}
