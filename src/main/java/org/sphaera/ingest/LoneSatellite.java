package org.sphaera.ingest;

import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sphaera.astrometry.Star;
import org.sphaera.file.remote.Uris;
import org.sphaera.input.mission.GapReader;
import org.sphaera.input.mission.SeriesReader;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Observations;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.simulation.MeasurementSimulator;
import org.sphaera.simulation.Satellite;
import org.sphaera.simulation.Sky;
import org.sphaera.table.ReadOptions;

/** A satellite outside any run. */
public final class LoneSatellite {
  private LoneSatellite() {}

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

  /** It reads the scenario's gaps and series itself. */
  public static Satellite alone(
      Scenario scenario, ReferenceAttitude commanded, ReadOptions options, Consumer<String> notes) {
    String gapsFile = scenario.get(Keys.GAPS_FILE);
    Gaps gaps =
        gapsFile.isEmpty() ? Gaps.NONE : GapReader.read(Uris.path(gapsFile), options, notes);
    Mission mission =
        Mission.of(scenario, Mission.span(scenario), commanded)
            .withSeries(
                scenario.series().stream()
                    .collect(
                        Collectors.toMap(
                            name -> name,
                            name ->
                                SeriesReader.read(
                                    name,
                                    Uris.path(scenario.get(EffectKeys.series(name))),
                                    options,
                                    notes))));
    return new Satellite(scenario, mission, gaps.intervals());
  }
}
