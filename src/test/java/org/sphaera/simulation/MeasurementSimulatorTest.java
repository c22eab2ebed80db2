package org.sphaera.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.DEG;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Detector;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.scan.ScanningLaw;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

class MeasurementSimulatorTest {
  private static final Scenario SCENARIO =
      Scenario.DEFAULTS.with(Keys.SCALE, 0.01).with(Keys.DURATION_YEARS, 1.0);
  private static final Mission MISSION = TinyRuns.mission(SCENARIO);

  private static List<Source> sky(Scenario scenario, int count) {
    List<Source> sources = new ArrayList<>();
    new RandomStars(scenario.with(Keys.SOURCES, count))
        .forEach(star -> sources.add(new Sky(scenario).source(star, true)));
    return sources;
  }

  private static MeasurementSimulator observer(Scenario scenario, Mission mission) {
    return new MeasurementSimulator(new Satellite(scenario, mission, List.of()));
  }

  private static double[] residuals(Mission mission, Source source, Observations observations) {
    FieldAngles angles = new FieldAngles(mission);
    angles.compute(new MovingSource(source.truth()), observations);
    return Arrays.copyOf(angles.residual, observations.count);
  }

  @ParameterizedTest
  @ValueSource(doubles = {2e-4, 1e-3, 0.01, 0.1})
  void withoutNoiseTimesAreRightToTheNanosecond(double scale) {
    Scenario scenario = SCENARIO.with(Keys.SCALE, scale).with(Keys.NOISE_ADDED, false);
    Mission mission = TinyRuns.mission(scenario);
    MeasurementSimulator observer = observer(scenario, mission);
    double nanosecondUas = 0.06 * Math.sqrt(scale);
    for (Source source : sky(scenario, 20)) {
      assertThat(
              Arrays.stream(residuals(mission, source, observer.observe(source)))
                  .map(Math::abs)
                  .max()
                  .orElseThrow())
          .isLessThan(0.8 * nanosecondUas + 2e-4);
    }
  }

  @Test
  void findsTheTransitsThatAStepByStepSearchFinds() {
    ScanningLaw law = Mission.scanningLaw(SCENARIO);
    FocalPlane plane = MISSION.focalPlane();
    long step = 600 * Tcb.SECOND;
    Quaternion[] attitudes =
        IntStream.range(0, (int) (Tcb.YEAR / step))
            .mapToObj(i -> law.attitude(MISSION.span().start() + i * step).inverse())
            .toArray(Quaternion[]::new);
    MeasurementSimulator observer = observer(SCENARIO, MISSION);
    for (Source source : sky(SCENARIO, 25)) {
      int surely = 0;
      int possibly = 0;
      for (boolean following : new boolean[] {false, true}) {
        double before = 0;
        for (int i = 0; i < attitudes.length; i++) {
          Vec3 u = attitudes[i].rotate(source.truth().triad().r());
          double ahead = Math.atan2(u.y(), u.x()) - plane.azimuth(following) - plane.stripAngle(1);
          if (before > 0 && before < 1 && ahead <= 0) {
            double inside = plane.width() / 2 - Math.abs(Math.asin(u.z()));
            surely += inside > 1e-3 && i > 10 && i < attitudes.length - 10 ? 1 : 0;
            possibly += inside > -1e-3 ? 1 : 0;
          }
          before = ahead;
        }
      }
      assertThat(observer.observe(source).count / 11).isBetween(surely, possibly);
    }
  }

  @Test
  void faultsLeaveTheOtherMeasurementsAsTheyWere() {
    Scenario faulty =
        SCENARIO.with(Keys.OUTLIER_RATE, 0.1).with(Keys.GAPS, 5).with(Keys.GAP_DAYS, 20.0);
    int outliers = 0;
    int lost = 0;
    for (Source source : sky(SCENARIO, 10)) {
      Observations clean = observer(SCENARIO, MISSION).observe(source);
      Observations spoilt = observer(faulty, MISSION).observe(source);
      double[] residuals = residuals(MISSION, source, spoilt);
      lost += clean.count - spoilt.count;
      for (int i = 0; i < spoilt.count; i++) {
        long time = spoilt.time[i];
        if (Detector.injectedOutlier(spoilt.detector[i])) {
          outliers++;
          assertThat(Math.abs(residuals[i]) / spoilt.errorUas[i]).isBetween(9.99, 100.01);
        } else if (!Detector.acrossScan(spoilt.detector[i])) {
          assertThat(
                  Arrays.stream(clean.time, 0, clean.count)
                      .map(t -> Math.abs(t - time))
                      .min()
                      .orElseThrow())
              .isLessThanOrEqualTo(1);
        }
      }
    }
    assertThat(outliers).isGreaterThan(50);
    assertThat(lost).isGreaterThan(100);
  }

  @Test
  void theWAreaHasTheSameDrawsAtAFifthOfTheSize() {
    Astrometry inside = new Astrometry(31, 21, 5, 0, 0, 0);
    Source source = new Source("7", inside, 13, inside, null, false, false);
    double[] a1 = residuals(MISSION, source, observer(SCENARIO, MISSION).observe(source));
    double[] b =
        residuals(
            MISSION,
            source,
            observer(SCENARIO.with(Keys.AREA_NOISE, 0.2), MISSION).observe(source));
    assertThat(b)
        .isNotEmpty()
        .containsExactly(Arrays.stream(a1).map(r -> r / 5).toArray(), within(0.01));
  }

  @Test
  void aGalacticSkyCrowdsThePlane() {
    Vec3 pole = Triad.at(192.859 * DEG, 27.128 * DEG).r();
    long nearPlane =
        sky(SCENARIO.with(Keys.DISTRIBUTION, Keys.Distribution.GALACTIC), 4000).stream()
            .filter(source -> Math.abs(source.truth().triad().r().dot(pole)) < 0.17)
            .count();
    // Half lie evenly, and of the other half 1 - 1/e lie within a scale height.
    assertThat(nearPlane / 4000.0).isCloseTo(0.17 / 2 + 0.634 / 2, within(0.03));
  }
}
