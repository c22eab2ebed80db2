package org.sphaera.simulation;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Tcb;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Interval;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The random errors of measurements: Gaussian noise, outliers, and the attitude's jitter. */
final class Noise {
  /** The jitter takes a new value so many times in a knot interval. */
  private static final int JITTERS_PER_KNOT = 16;

  private final Scenario scenario;
  private final long seed;
  private final Area area;
  private final Gaps noisyStretches;
  private final long jitterStep;

  Noise(Scenario scenario, Mission mission) {
    this.scenario = scenario;
    seed = scenario.noiseSeed();
    area = Area.of(scenario);
    noisyStretches =
        Gaps.of(
            stretches(
                Draws.STRETCHES.of(scenario.get(Keys.SEED), ""),
                mission.span(),
                scenario.get(Keys.NOISY_STRETCHES),
                scenario.get(Keys.NOISY_DAYS)));
    jitterStep = mission.knots().spacing() / JITTERS_PER_KNOT;
  }

  /** Stretches of a given length at random times. */
  static List<Interval> stretches(SplittableRandom random, Interval span, int count, double days) {
    List<Interval> stretches = new ArrayList<>();
    for (int i = 0; i < count && days > 0; i++) {
      long start = random.nextLong(span.start(), span.end());
      stretches.add(new Interval(start, start + Math.round(days * (double) Tcb.DAY)));
    }
    return stretches;
  }

  /** Sets the standard errors, marks the outliers, and writes each measurement's error in uas. */
  void draw(
      String id, Astrometry truth, double magnitude, Observations observations, double[] out) {
    double factor =
        Exposure.noiseFactor(scenario)
            * magnitudeFactor(magnitude)
            * (area.contains(truth) ? scenario.get(Keys.AREA_NOISE) : 1);
    float alongScan = (float) (factor * scenario.get(Keys.NOISE_AL_UAS));
    float acrossScan = (float) (factor * scenario.get(Keys.NOISE_AC_UAS));
    double added = scenario.get(Keys.NOISE_ADDED) ? 1 : 0;
    SplittableRandom random = Draws.NOISE.of(seed, id);
    for (int i = 0; i < observations.count; i++) {
      float error = Detector.acrossScan(observations.detector[i]) ? acrossScan : alongScan;
      observations.errorUas[i] = error;
      out[i] = added * error * random.nextGaussian();
    }
    if (scenario.get(Keys.OUTLIER_RATE) > 0) {
      replaceByOutliers(Draws.OUTLIERS.of(seed, id), observations, out);
    }
    if (scenario.get(Keys.NOISE_TRANSIT_UAS) > 0) {
      addByTransit(Draws.TRANSITS.of(seed, id), observations, out);
    }
    if (scenario.get(Keys.NOISY_STRETCHES) > 0) {
      addJitter(observations, out);
    }
  }

  private void replaceByOutliers(SplittableRandom random, Observations observations, double[] out) {
    double rate = scenario.get(Keys.OUTLIER_RATE);
    double smallest = scenario.get(Keys.OUTLIER_MIN);
    double range = scenario.get(Keys.OUTLIER_MAX) - smallest;
    for (int i = 0; i < observations.count; i++) {
      if (random.nextDouble() < rate) {
        double size = (smallest + range * random.nextDouble()) * observations.errorUas[i];
        out[i] = random.nextBoolean() ? size : -size;
        observations.detector[i] = Detector.asInjectedOutlier(observations.detector[i]);
      }
    }
  }

  /** All sources seen at one time share the AL jitter. */
  private void addJitter(Observations observations, double[] out) {
    double rms = scenario.get(Keys.NOISY_MAS) * UAS_PER_MAS;
    for (int i = 0; i < observations.count; i++) {
      long time = observations.time[i];
      if (!Detector.acrossScan(observations.detector[i])
          && noisyStretches.overlaps(time, time + 1)) {
        out[i] += rms * Draws.JITTER.of(seed, Long.toString(time / jitterStep)).nextGaussian();
      }
    }
  }

  private double magnitudeFactor(double magnitude) {
    List<Double> magnitudes = scenario.get(Keys.NOISE_MAGNITUDES);
    List<Double> factors = scenario.get(Keys.NOISE_FACTORS);
    if (factors.isEmpty()) {
      return 1;
    }
    for (int i = 1; i < factors.size(); i++) {
      if (magnitude < magnitudes.get(i)) {
        double part =
            (magnitude - magnitudes.get(i - 1)) / (magnitudes.get(i) - magnitudes.get(i - 1));
        return factors.get(i - 1)
            * StrictMath.pow(factors.get(i) / factors.get(i - 1), Math.max(0, part));
      }
    }
    return factors.get(factors.size() - 1);
  }

  /** A transit's strips come in their order. */
  private void addByTransit(SplittableRandom random, Observations observations, double[] out) {
    double shared = 0;
    for (int i = 0, last = Integer.MAX_VALUE; i < observations.count; i++) {
      if (!Detector.acrossScan(observations.detector[i])) {
        int strip = Detector.strip(observations.detector[i]);
        shared =
            strip <= last ? scenario.get(Keys.NOISE_TRANSIT_UAS) * random.nextGaussian() : shared;
        out[i] += shared;
        last = strip;
      }
    }
  }
}
