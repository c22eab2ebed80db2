package org.sphaera.mission.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.UAS;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Vec3;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.numeric.VectorColumns;
import org.sphaera.mission.orbit.Orbit;
import org.sphaera.mission.scan.ScanningLaw;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.simulation.MeasurementSimulator;
import org.sphaera.simulation.Satellite;

class FieldAnglesTest {
  private static final Scenario SCENARIO =
      Scenario.DEFAULTS.with(Keys.SCALE, 0.01).with(Keys.DURATION_YEARS, 1.0);
  private static final Mission MISSION = TinyRuns.mission(SCENARIO);
  private static final Astrometry STAR = new Astrometry(81, -34, 120, 900, -400, 300);
  private static final Vec3 TURN_UAS = new Vec3(3e5, -2e5, 1e5);

  private final Observations observations =
      new MeasurementSimulator(new Satellite(SCENARIO, MISSION, List.of()))
          .observe(new Source("1", STAR, 13, STAR, null, false, false));

  private FieldAngles compute(boolean vectors, double[] correction, Vec3 turnUas) {
    FieldAngles angles = new FieldAngles(MISSION, vectors);
    VectorColumns rotations = new VectorColumns();
    rotations.reserve(observations.count);
    Arrays.fill(rotations.x, turnUas.x() * UAS);
    Arrays.fill(rotations.y, turnUas.y() * UAS);
    Arrays.fill(rotations.z, turnUas.z() * UAS);
    angles.compute(new MovingSource(STAR, STAR.triad(), 0, correction, 0), observations, rotations);
    return angles;
  }

  @Test
  void residualsAreThoseOfPlainTrigonometry() {
    double[] correction = {2e4, -1e4, 2e5, 3e4, 1e4};
    FieldAngles angles = compute(false, correction, TURN_UAS);
    Astrometry moved = STAR.corrected(correction, 0);
    assertThat(observations.count).isGreaterThan(100);
    for (int i = 0; i < observations.count; i++) {
      long time = observations.time[i];
      Vec3 observer = Orbit.position(time);
      Vec3 offset =
          new MovingSource(moved)
              .properOffset(
                  MISSION.years(time),
                  observer,
                  Orbit.velocity(time),
                  observer.minus(Orbit.sun(time)));
      int piece = MISSION.reference().piece(time);
      Quaternion attitude =
          Quaternion.ofRotation(TURN_UAS.times(UAS))
              .after(MISSION.reference().attitude(piece, MISSION.reference().phase(time, piece)));
      Vec3 u = attitude.inverse().rotate(moved.triad().r().plus(offset).unit());
      int detector = observations.detector[i];
      double computed =
          Detector.acrossScan(detector)
              ? Math.asin(u.z())
              : Math.atan2(u.y(), u.x())
                  - MISSION.focalPlane().azimuth(Detector.following(detector));
      assertThat(angles.residual[i])
          .isCloseTo((observations.angle[i] - computed) / UAS, within(0.005));
    }
  }

  /** The gradients leave aberration out, which is 1e-4 of them. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4})
  void sourcePartialsAgreeWithFiniteDifferences(int parameter) {
    double[] step = new double[5];
    step[parameter] = 1000;
    FieldAngles at = compute(false, new double[5], Vec3.ZERO);
    FieldAngles beyond = compute(false, step, Vec3.ZERO);
    SourceBlock block =
        new SourceBlock(observations.count, at.east, at.north, at.parallaxFactor, at.years);
    for (int i = 0; i < observations.count; i++) {
      assertThat(block.partial(i, parameter))
          .isCloseTo((at.residual[i] - beyond.residual[i]) / 1000, within(1.5e-4));
    }
  }

  @Test
  void attitudePartialsAgreeWithFiniteDifferences() {
    FieldAngles at = compute(false, new double[5], Vec3.ZERO);
    FieldAngles beyond = compute(false, new double[5], TURN_UAS);
    for (int i = 0; i < observations.count; i++) {
      Vec3 row = STAR.triad().p().times(at.north[i]).minus(STAR.triad().q().times(at.east[i]));
      assertThat(row.dot(TURN_UAS))
          .isCloseTo(at.residual[i] - beyond.residual[i], within(1.5e-4 * TURN_UAS.norm()));
    }
  }

  @Test
  void vectorAndScalarLoopsAgreeBitForBit() {
    double[] correction = {2e4, -1e4, 2e5, 3e4, 1e4};
    FieldAngles scalar = compute(false, correction, TURN_UAS);
    FieldAngles vector = compute(true, correction, TURN_UAS);
    assertThat(vector.residual).isEqualTo(scalar.residual);
    assertThat(vector.parallaxFactor).isEqualTo(scalar.parallaxFactor);
  }

  @Test
  void theEphemerisFollowsTheScanningLaw() {
    ScanningLaw law = Mission.scanningLaw(SCENARIO);
    new SplittableRandom(1)
        .longs(200, MISSION.span().start(), MISSION.span().end())
        .forEach(
            time -> {
              int piece = MISSION.reference().piece(time);
              Quaternion apart =
                  law.attitude(time)
                      .inverse()
                      .after(
                          MISSION
                              .reference()
                              .attitude(piece, MISSION.reference().phase(time, piece)));
              assertThat(new Vec3(apart.x(), apart.y(), apart.z()).norm()).isLessThan(1e-10);
            });
  }

  @Test
  void thePaperHasAsManyKnots() {
    Scenario paper = Scenario.load("case-a1");
    assertThat(3 * Mission.knots(paper, Mission.span(paper)).knots()).isEqualTo(1_577_889);
  }
}
