package org.sphaera.simulation;

import java.util.ArrayList;
import java.util.List;
import org.sphaera.effects.Injected;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.measure.TransitSearch;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** A scenario's true satellite. It is dear to set up, and any number of threads may share it. */
public final class Satellite {
  final Scenario scenario;
  final Mission mission;
  final TransitSearch search;
  final TrueAttitude attitude;
  final Gaps gaps;
  final Injected injected;

  /** {@code knownGaps} adds to the scenario's random gaps. */
  public Satellite(Scenario scenario, Mission mission, List<Interval> knownGaps) {
    this.scenario = scenario;
    this.mission = mission;
    search = TransitSearch.of(mission);
    injected = Injected.of(scenario, mission.span());
    attitude = new TrueAttitude(scenario, mission.reference());
    List<Interval> all = new ArrayList<>(knownGaps);
    all.addAll(
        Noise.stretches(
            Draws.GAPS.of(scenario.get(Keys.SEED), ""),
            mission.span(),
            scenario.get(Keys.GAPS),
            scenario.get(Keys.GAP_DAYS)));
    gaps = Gaps.of(all);
  }

  public Mission mission() {
    return mission;
  }

  /** The scenario's known and random ones. */
  public Gaps gaps() {
    return gaps;
  }
}
