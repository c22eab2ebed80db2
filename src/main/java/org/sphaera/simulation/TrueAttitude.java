package org.sphaera.simulation;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.UAS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Interval;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Observations;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.numeric.VectorColumns;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * How the satellite departs from its commanded attitude: a small rotation about the celestial axes,
 * made of wander, thruster noise, clanks and hits. It depends on the scenario and the time alone,
 * and not on the solver's knots. Immutable and thread-safe.
 *
 * <p>Times are counted in <em>beats</em> of 30 s / S, the paper's knot interval, so that a scaled
 * mission is as hard to follow as the full one.
 */
public final class TrueAttitude {
  private static final double BEAT_SECONDS = 30;

  /** The wander is a sum of so many waves about each axis. */
  private static final int WAVES = 4;

  private static final double SHORTEST_WAVE = 400;
  private static final double LONGEST_WAVE = 8000;

  /**
   * The waves are tabulated as a spline with this many beats between its knots, unlike any
   * solver's.
   */
  private static final double WANDER_STEP = 7.3;

  /** The control loop takes a clank out in so many beats, and a hit in so many. */
  private static final double CLANK_BEATS = 100;

  private static final double HIT_BEATS = 30;
  private static final double RINGING_BEATS = 8;

  /** The largest clank or hit, over the smallest. */
  private static final double SIZE_RANGE = 30;

  private final double beatNs;
  private final double firstBeat;
  private final double[] wander;
  private final long thrusterSeed;
  private final double thrusterRad;
  private final List<Event> clanks;
  private final List<Event> hits;

  /** A step at a beat: in the angle, rad, or in the rate, rad a beat. */
  private record Event(double beat, Vec3 step) {}

  /** The true attitude of a simulation, whose commanded attitude is the given one. */
  public TrueAttitude(Scenario scenario, ReferenceAttitude commanded) {
    beatNs = BEAT_SECONDS / scenario.get(Keys.SCALE) * Tcb.SECOND;
    Interval span = Mission.span(scenario);
    firstBeat = Math.floor((double) span.start() / beatNs / WANDER_STEP - 1) * WANDER_STEP;
    double lastBeat = (double) span.end() / beatNs;
    long seed = scenario.noiseSeed();
    wander =
        wander(
            Draws.WANDER.of(seed, ""), scenario.get(AttitudeKeys.WANDER_ARCSEC) * ARCSEC, lastBeat);
    thrusterSeed = Draws.THRUSTERS.of(seed, "").nextLong();
    thrusterRad = scenario.get(AttitudeKeys.THRUSTER_UAS) * UAS;
    double clank = scenario.get(AttitudeKeys.CLANK_MAS) * MAS;
    clanks =
        events(
            Draws.CLANKS.of(seed, ""),
            scenario.get(AttitudeKeys.CLANKS_PER_HOUR) * BEAT_SECONDS / 3600,
            lastBeat,
            (random, beat) ->
                commanded
                    .spinAxisNear((long) (beat * beatNs))
                    .times(random.nextBoolean() ? clank : -clank));
    double hit = scenario.get(AttitudeKeys.HIT_MAS_S) * MAS * BEAT_SECONDS;
    hits =
        events(
            Draws.HITS.of(seed, ""),
            scenario.get(AttitudeKeys.HITS_PER_DAY) * BEAT_SECONDS / 86_400,
            lastBeat,
            (random, beat) ->
                new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                    .unit()
                    .times(hit));
  }

  /** Whether the satellite follows its commanded attitude exactly. */
  public boolean isCommanded() {
    return wander.length == 0 && thrusterRad == 0 && clanks.isEmpty() && hits.isEmpty();
  }

  /** The rotation at an instant, rad. */
  public Vec3 at(long time) {
    return at(time, new ThrusterNoise(thrusterSeed, thrusterRad));
  }

  private Vec3 at(long time, ThrusterNoise thrusters) {
    double beat = (double) time / beatNs;
    Vec3 sum = wanderAt(beat).plus(thrusters.at(beat));
    for (int i = lastBefore(clanks, beat); i >= 0 && beat - clanks.get(i).beat < CLANK_BEATS; i--) {
      // Level at first, and smooth where it ends.
      double s = (beat - clanks.get(i).beat) / CLANK_BEATS;
      sum = sum.plus(clanks.get(i).step.times(fourth(1 - s) * (1 + 4 * s)));
    }
    for (int i = lastBefore(hits, beat); i >= 0 && beat - hits.get(i).beat < HIT_BEATS; i--) {
      double since = beat - hits.get(i).beat;
      double left = 1 - since / HIT_BEATS;
      sum = sum.plus(hits.get(i).step.times(since * fourth(left) * left * left));
    }
    return sum;
  }

  /** Fills in the rotation at each measurement. */
  void fill(Observations observations, VectorColumns out) {
    out.reserve(observations.count);
    ThrusterNoise thrusters = new ThrusterNoise(thrusterSeed, thrusterRad);
    for (int i = 0; !isCommanded() && i < observations.count; i++) {
      out.set(i, at(observations.time[i], thrusters));
    }
  }

  /**
   * Fills in what a solution with one knot a beat leaves of the rotation, as the Gaia archive's
   * has. The wander stays whole: in mock data it stands for the slow errors of that solution.
   */
  void fillUnfollowed(Observations observations, VectorColumns out) {
    out.reserve(observations.count);
    ThrusterNoise thrusters = new ThrusterNoise(thrusterSeed, thrusterRad);
    for (int i = 0; !isCommanded() && i < observations.count; i++) {
      double beat = (double) observations.time[i] / beatNs;
      out.set(
          i,
          wanderAt(beat)
              .plus(thrusters.unfollowedAt(beat))
              .plus(ringing(clanks, beat, since -> Math.signum(since) / 2))
              .plus(ringing(hits, beat, since -> -1 / (Math.PI * Math.PI))));
    }
  }

  /** A spline rounds a step or a kink off, and misses it by a wave that fades by 0.27 a knot. */
  private static Vec3 ringing(List<Event> events, double beat, DoubleUnaryOperator atEvent) {
    Vec3 sum = Vec3.ZERO;
    for (int i = lastBefore(events, beat + RINGING_BEATS);
        i >= 0 && beat - events.get(i).beat < RINGING_BEATS;
        i--) {
      double since = beat - events.get(i).beat;
      sum =
          sum.plus(
              events
                  .get(i)
                  .step
                  .times(
                      atEvent.applyAsDouble(since)
                          * StrictMath.pow(0.27, Math.abs(since))
                          * StrictMath.cos(Math.PI * since)));
    }
    return sum;
  }

  /** The instants of the clanks, and their AL steps in mas. */
  public Map<Long, Double> clanksMas(ReferenceAttitude commanded) {
    return alongScan(clanks, commanded, MAS);
  }

  private double[] wander(SplittableRandom random, double rms, double lastBeat) {
    int knots = rms == 0 ? 0 : (int) ((lastBeat - firstBeat) / WANDER_STEP) + 2 * KnotGrid.ORDER;
    double[] table = new double[3 * knots];
    for (int wave = 0; wave < 3 * WAVES; wave++) {
      // Each axis has one wave from each quarter of the periods' logarithmic range.
      int quarter = wave / 3;
      double period =
          SHORTEST_WAVE
              * StrictMath.pow(
                  LONGEST_WAVE / SHORTEST_WAVE, (quarter + random.nextDouble()) / WAVES);
      double phase = random.nextDouble(2 * Math.PI);
      for (int knot = 0; knot < knots; knot++) {
        table[3 * knot + wave % 3] +=
            rms
                * Math.sqrt(2.0 / WAVES)
                * StrictMath.cos(phase + 2 * Math.PI * knot * WANDER_STEP / period);
      }
    }
    return table;
  }

  private Vec3 wanderAt(double beat) {
    if (wander.length == 0) {
      return Vec3.ZERO;
    }
    double place =
        Math.max(
            0, Math.min(wander.length / 3.0 - KnotGrid.ORDER, (beat - firstBeat) / WANDER_STEP));
    int at = 3 * (int) place;
    double u = place - (int) place;
    return knot(at)
        .times(KnotGrid.outer(u))
        .plus(knot(at + 3).times(KnotGrid.inner(u)))
        .plus(knot(at + 6).times(KnotGrid.inner(1 - u)))
        .plus(knot(at + 9).times(KnotGrid.outer(1 - u)));
  }

  private Vec3 knot(int at) {
    return new Vec3(wander[at], wander[at + 1], wander[at + 2]);
  }

  /** Events at random times. Their sizes over the smallest follow N(> x) ~ 1 / x. */
  private List<Event> events(
      SplittableRandom random,
      double perBeat,
      double lastBeat,
      BiFunction<SplittableRandom, Double, Vec3> smallest) {
    List<Event> events = new ArrayList<>();
    // At a rate of zero, the first wait is endless.
    for (double beat = firstBeat + exponential(random) / perBeat;
        beat < lastBeat;
        beat += exponential(random) / perBeat) {
      events.add(
          new Event(
              beat, smallest.apply(random, beat).times(1 / random.nextDouble(1 / SIZE_RANGE, 1))));
    }
    return events;
  }

  private static double exponential(SplittableRandom random) {
    return -StrictMath.log(1 - random.nextDouble());
  }

  private static int lastBefore(List<Event> events, double beat) {
    int low = 0;
    int high = events.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (events.get(middle).beat <= beat) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  private static double fourth(double x) {
    return x * x * (x * x);
  }

  /** The instants of the hits, and their AL steps in the rate in mas/s. */
  public Map<Long, Double> hitsMasS(ReferenceAttitude commanded) {
    return alongScan(hits, commanded, MAS * beatNs / Tcb.SECOND);
  }

  private Map<Long, Double> alongScan(
      List<Event> events, ReferenceAttitude commanded, double unit) {
    Map<Long, Double> steps = new TreeMap<>();
    for (Event event : events) {
      long time = (long) (event.beat * beatNs);
      steps.put(time, event.step.dot(commanded.spinAxisNear(time)) / unit);
    }
    return steps;
  }
}
