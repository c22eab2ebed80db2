package org.sphaera.kernel.problem;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.effects.Effect;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.prior.KnotPrior;
import org.sphaera.kernel.prior.Priors;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Interval;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.TimeBins;
import org.sphaera.mission.TimeSeries;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * What is being solved. It is built once from a scenario, and is all that kernels and workers know
 * of that.
 */
public final class Problem {
  /** In a longer transit the scan turns by degrees. Only tiny missions have such. */
  private static final long LONGEST_BRIEF_TRANSIT_S = 45_000;

  private final Supplier<Mission> missionMaker;
  private final Chunks chunks;
  private final TimeBins noiseBins;
  private final double fieldOfView;
  private final long halfTurn;
  private final double transitSeconds;
  private final Interval span;

  private final KnotGrid knots;
  private final Effects effects;
  private final Priors priors;
  private @Nullable Mission mission;

  /** What a scenario does not hold. Each part is asked for only when it is needed. */
  public interface Given {
    ReferenceAttitude reference();

    Map<String, TimeSeries> series();

    /** A stand-in for the effect of a plug-in that is not loaded. */
    Effect remembered(String plugin);
  }

  public Problem(Scenario scenario, Interval span, Given given) {

    this.span = span;

    knots = Mission.knots(scenario, span);
    effects = EffectChoices.fitted(scenario, span, given::remembered);
    priors = Priors.of(scenario);
    missionMaker =
        () ->
            Mission.of(scenario, span, given.reference())
                .withSeries(scenario.series().isEmpty() ? Map.of() : given.series());
    chunks = Chunks.of(knots.knots(), scenario.get(Keys.CHUNK_KNOTS));
    noiseBins = TimeBins.of(knots, span, scenario.get(Keys.ATTITUDE_BIN_KNOTS));
    FocalPlane plane = FocalPlane.of(scenario);
    fieldOfView = Math.sqrt(plane.length() * plane.width());
    halfTurn = (long) (Math.PI / Mission.spinRate(scenario) * Tcb.SECOND);
    transitSeconds =
        3600
            * scenario.get(Keys.FIELD_AL_DEG)
            / scenario.get(Keys.SPIN_ARCSEC_S)
            / scenario.get(Keys.SCALE);
  }

  public synchronized Mission mission() {
    if (mission == null) {
      mission = missionMaker.get();
    }
    return mission;
  }

  /** The effects that are fitted. */
  public Effects effects() {
    return effects;
  }

  public Priors priors() {
    return priors;
  }

  public Frame frame() {
    return priors.frame();
  }

  public KnotGrid knots() {
    return knots;
  }

  /** How the attitude is cut for its solution. */
  public Chunks chunks() {
    return chunks;
  }

  /** The priors on a chunk's knots, overlap included. */
  public List<KnotPrior> knotPriors(int chunk) {
    return priors.onKnots(mission(), chunks().from(chunk), chunks().to(chunk));
  }

  /** The columns that are solved directly, with these cells. */
  public CoarseSpace coarseSpace(SkyCells cells) {
    return new CoarseSpace(
        effects.modes().size(), cells.count(), frame() == Frame.HELD && cells.count() > 0);
  }

  /**
   * The cells that the effects' modes or a held frame need beside them, for a common parallax: 1 or
   * 0.
   */
  public int fewestCells() {
    return effects.modes().isEmpty() && frame() == Frame.FREE ? 0 : 1;
  }

  /** The mean of a field of view's length and width, rad. */
  public double fieldOfView() {
    return fieldOfView;
  }

  /** The bins of time that each have an excess noise of the attitude. */
  public TimeBins noiseBins() {
    return noiseBins;
  }

  /** Bins of so many knot intervals. */
  public TimeBins bins(double intervals) {
    return TimeBins.of(knots, span, intervals);
  }

  /**
   * Half a turn of the satellite, ns: longer than any transit, and shorter than the wait for the
   * next.
   */
  public long halfTurn() {
    return halfTurn;
  }

  /** Whether a transit is short enough for one row of geometry to stand in for its measurements. */
  public boolean briefTransits() {
    return transitSeconds < LONGEST_BRIEF_TRANSIT_S;
  }

  /**
   * A time within which a source has passed all CCDs of a field, and has not come round again, ns.
   */
  public long longestTransit() {
    return Math.min(halfTurn(), (long) (2 * transitSeconds * Tcb.SECOND));
  }
}
