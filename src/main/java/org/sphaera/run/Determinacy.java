package org.sphaera.run;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.BitSet;
import org.sphaera.astrometry.Tcb;
import org.sphaera.effects.EffectChoices;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.prior.Priors;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.task.Job;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.codec.Kind;

/** Refuses a model that has more unknowns than its measurements can determine. */
public final class Determinacy {
  private Determinacy() {}

  /** The measurements that a source can expect, without gaps. */
  public static double measurementsOfOne(Scenario scenario, Interval span) {
    FocalPlane plane = FocalPlane.of(scenario);
    double swept = Mission.spinRate(scenario) * (double) (span.end() - span.start()) / Tcb.SECOND;
    // Each of the two fields sweeps a band of its own width over the sphere.
    return 2 * swept * plane.width() / (4 * Math.PI) * (plane.strips() + 1);
  }

  /** Before a simulation, from the measurements that so many sources can expect. */
  public static void checkExpected(Scenario scenario, Interval span, long sources) {
    // A catalogue's stars may crowd together, and leave most knots idle.
    long knots = scenario.get(Keys.CATALOGUE).isEmpty() ? Mission.knots(scenario, span).knots() : 0;
    check(
        scenario,
        span,
        sources,
        knots,
        Math.round(measurementsOfOne(scenario, span) * (double) sources));
  }

  /** Once the measurements are stored. */
  public static void checkStored(Job job, Scenario scenario, long sources, long measurements) {
    Interval span = job.span();
    BitSet seen = new BitSet();
    for (int shard = 0; shard < job.shards(); shard++) {
      int[] runs = job.store().read(Kind.COVERAGE, Kind.DATA, shard).knots().runs();
      for (int run = 0; run < runs.length; run += 2) {
        seen.set(runs[run], runs[run] + runs[run + 1]);
      }
    }
    // Sources that were hardly seen drop out of the solution, and cost the others nothing.
    check(
        scenario,
        span,
        Math.min(sources, measurements / (2 * PARAMETERS)),
        seen.cardinality(),
        measurements);
  }

  private static void check(
      Scenario scenario, Interval span, long sources, long knots, long measurements) {
    // What a prior holds needs no measurement.
    Priors priors = Priors.of(scenario);
    long ofSources = priors.onSources() ? 0 : PARAMETERS * sources;
    long ofAttitude = priors.holdAttitude() ? 0 : 3 * knots;
    long ofEffects = EffectChoices.fitted(scenario, span).size();
    long unknowns = ofSources + ofAttitude + ofEffects;
    if (!scenario.get(Keys.ALLOW_DEGENERATE) && measurements > 0 && unknowns >= measurements) {
      throw new BadInputException(
          "the model has %,d unknowns (%,d of the sources, %,d of the attitude and %,d of the fitted effects), and about %,d measurements cannot determine them; %s, or observe more sources. fit.allow_degenerate = true solves it all the same"
              .formatted(
                  unknowns,
                  ofSources,
                  ofAttitude,
                  ofEffects,
                  measurements,
                  ofEffects > ofAttitude
                      ? "fit fewer effects or raise calibration.granule_days"
                      : "raise mission.knot_interval_s"));
    }
  }
}
