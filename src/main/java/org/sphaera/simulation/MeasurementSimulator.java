package org.sphaera.simulation;

import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.UAS;

import java.util.List;
import java.util.Objects;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Injected;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.numeric.VectorColumns;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * Measures sources as the satellite would: for each transit the time at every strip, to the
 * nanosecond, and the AC angle at the first. One instance serves one thread.
 */
public final class MeasurementSimulator {
  private static final int MAX_STEPS = 12;

  /** A hit changes the rate by 1e-4 at most, so a step of 10 mas leaves under 1 uas even there. */
  private static final double ROUGH_SETTLED_STEP = 10 * MAS;

  /** When the glide has moved no source yet. It is fixed, so that two missions see the same sky. */
  private static final double GLIDE_EPOCH = 2017.5;

  private final Scenario scenario;
  private final Mission mission;
  private final Gaps gaps;
  private final Noise noise;
  private final Injected injected;
  private final MadeUpColumns madeUp;
  private final EffectRows effectRows;
  private final FieldAngles angles;
  private final Transits transits;
  private final TrueAttitude attitude;
  private final VectorColumns rotations = new VectorColumns();
  private final Observations observations = new Observations();
  private double[] error = new double[0];

  public MeasurementSimulator(Satellite satellite) {
    attitude = satellite.attitude;
    scenario = satellite.scenario;
    mission = satellite.mission;
    gaps = satellite.gaps;
    noise = new Noise(scenario, mission);
    injected = satellite.injected;
    madeUp = new MadeUpColumns(scenario);
    effectRows = new EffectRows(mission, injected.effects());
    angles = new FieldAngles(scenario.get(Keys.INJECT_PLANETS) ? mission.withPlanets() : mission);
    transits = new Transits(mission, satellite.search, attitude);
  }

  /** The measurements of a simulated source, valid until the next call. */
  public Observations observe(Source source) {
    Astrometry truth = Objects.requireNonNull(source.truth(), "only a true source can be observed");
    MovingSource star = new MovingSource(withGlide(truth));
    transits.predict(star, observations);
    if (error.length < observations.count) {
      error = new double[2 * observations.count];
    }
    // Errors are drawn before gaps are cut, so that gaps leave the other draws as they were.
    noise.draw(source.id(), truth, source.magnitude(), observations, error);
    measure(star);
    addSystematics(source, observations, error);
    for (int step = 1; retime() > settledStep() && step < MAX_STEPS; step++) {
      measure(star);
    }
    cutGaps();
    return inOrder() ? observations : observations.sorted();
  }

  /**
   * What the satellite adds to AL measurements that are made at given times, in uas: noise,
   * outliers, what the archive's solution leaves of its attitude, and the injected effects. It also
   * sets their standard errors and made-up columns.
   */
  public double[] errorsOf(Source source, Observations measurements) {
    Astrometry truth = Objects.requireNonNull(source.truth(), "only a true source can be observed");
    double[] errors = new double[measurements.count];
    noise.draw(source.id(), truth, source.magnitude(), measurements, errors);
    angles.compute(new MovingSource(truth), measurements);
    attitude.fillUnfollowed(measurements, rotations);
    Triad triad = truth.triad();
    for (int i = 0; i < errors.length && !attitude.isCommanded(); i++) {
      Vec3 turn = triad.toLocal(rotations.get(i));
      errors[i] += (angles.north[i] * turn.x() - angles.east[i] * turn.y()) / UAS;
    }
    addSystematics(source, measurements, errors);
    return errors;
  }

  /** An accelerated observer sees all sources drift towards its apex: dpmra = p.g, dpmdec = q.g. */
  public Astrometry withGlide(Astrometry truth) {
    List<Double> glide = scenario.get(FrameKeys.ACCELERATION);
    if (glide.isEmpty()) {
      return truth;
    }
    Vec3 drift = truth.triad().toLocal(new Vec3(glide.get(0), glide.get(1), glide.get(2)));
    double years = Mission.referenceEpoch(scenario) - GLIDE_EPOCH;
    return truth.corrected(
        new double[] {drift.x() * years, drift.y() * years, 0, drift.x(), drift.y()}, 0);
  }

  private void measure(MovingSource star) {
    attitude.fill(observations, rotations);
    angles.compute(star, observations, rotations);
  }

  private void addSystematics(Source source, Observations observations, double[] error) {
    madeUp.add(source, observations, () -> effectRows.circumstances(source, observations, angles));
    if (injected.effects().size() > 0) {
      effectRows.compute(source, observations, angles);
      effectRows.addShifts(1, injected.values(), error);
    }
    if (source.disturbed()) {
      Binary binary = Binary.of(scenario, source.id()).orElseThrow();
      for (int i = 0; i < observations.count; i++) {
        Vec3 offset = binary.offset(angles.years[i]);
        error[i] += angles.east[i] * offset.x() + angles.north[i] * offset.y();
      }
    }
  }

  /**
   * One Newton step towards measurements whose residuals are their errors. An AC angle moves in
   * time with the AL measurement before it. Returns the longest step, rad.
   */
  private double retime() {
    double longest = 0;
    long moved = 0;
    for (int i = 0; i < observations.count; i++) {
      double excess = (angles.residual[i] - error[i]) * UAS;
      if (Detector.acrossScan(observations.detector[i])) {
        observations.angle[i] += transits.rate(i) * (double) moved - excess;
      } else {
        moved = (long) Math.rint(excess / transits.rate(i));
        longest = Math.abs(excess) > longest ? Math.abs(excess) : longest;
      }
      observations.time[i] += moved;
    }
    return longest;
  }

  /**
   * The rates know nothing of a clank or of thruster noise, so those take steps until they are
   * short.
   */
  private double settledStep() {
    return attitude.isCommanded()
        ? transits.settledStep()
        : Math.min(transits.settledStep(), ROUGH_SETTLED_STEP);
  }

  private void cutGaps() {
    int size = mission.focalPlane().strips() + 1;
    int count = observations.count;
    observations.resize(0);
    for (int first = 0; first < count; first += size) {
      if (gaps.overlaps(observations.time[first], observations.time[first + size - 1] + 1)) {
        continue;
      }
      if (observations.count == first) {
        observations.resize(first + size);
      } else {
        for (int i = first; i < first + size; i++) {
          observations.add(observations, i);
        }
      }
    }
  }

  private boolean inOrder() {
    for (int i = 1; i < observations.count; i++) {
      if (observations.time[i] < observations.time[i - 1]) {
        return false;
      }
    }
    return true;
  }
}
