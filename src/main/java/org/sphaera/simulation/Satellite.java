package org.sphaera.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sphaera.astrometry.Star;
import org.sphaera.effects.Injected;
import org.sphaera.file.remote.Uris;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Interval;
import org.sphaera.mission.Observations;
import org.sphaera.mission.TimeSeries;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.measure.TransitSearch;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;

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

  /** Observes stars by themselves, outside any run. The function serves one thread. */
  public static Function<Star, Observations> observer(Scenario scenario) {
    MeasurementSimulator simulator =
        new MeasurementSimulator(
            alone(
                scenario,
                Mission.nominalAttitude(scenario, Mission.span(scenario)),
                ReadOptions.DEFAULT,
                note -> {}));
    Sky sky = new Sky(scenario);
    return star -> simulator.observe(sky.source(star, false));
  }

  /** A satellite outside any run, which reads the scenario's gaps and series itself. */
  public static Satellite alone(
      Scenario scenario, ReferenceAttitude commanded, ReadOptions options, Consumer<String> notes) {
    String gapsFile = scenario.get(Keys.GAPS_FILE);
    Gaps gaps = gapsFile.isEmpty() ? Gaps.NONE : Gaps.read(Uris.path(gapsFile), options, notes);
    Mission mission =
        Mission.of(scenario, Mission.span(scenario), commanded)
            .withSeries(
                scenario.series().stream()
                    .collect(
                        Collectors.toMap(
                            name -> name,
                            name ->
                                TimeSeries.read(
                                    name,
                                    Uris.path(scenario.get(EffectKeys.series(name))),
                                    options,
                                    notes))));
    return new Satellite(scenario, mission, gaps.intervals());
  }

  public Mission mission() {
    return mission;
  }

  /** The scenario's known and random ones. */
  public Gaps gaps() {
    return gaps;
  }
}
