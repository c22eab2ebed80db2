package org.sphaera.driver;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.sphaera.astrometry.Star;
import org.sphaera.effects.EffectChoices;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.mission.Mission;
import org.sphaera.pipeline.Counts;
import org.sphaera.pipeline.Job;
import org.sphaera.pipeline.Simulation;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.simulation.RandomStars;
import org.sphaera.simulation.Sky;
import org.sphaera.store.Kind;
import org.sphaera.store.Store;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.table.CatalogueReader;
import org.sphaera.table.GapReader;
import org.sphaera.table.ReadOptions;

/** Makes a run from a scenario. All input is checked before anything is written. */
record Simulator(Session session, ReadOptions options) {

  /** Refuses a scenario that no run could follow over this span. */
  static void check(Scenario scenario, Interval span) {
    scenario.checkConsistent();
    EffectChoices.checkDetermined(scenario);
    EffectChoices.fitted(scenario, span);
    Mission.knots(scenario, span);
  }

  /** Simulates, unless that is done already, and returns the resolved scenario. */
  Scenario simulate(Scenario given) {
    FirstCommit first = new FirstCommit(session, OriginKind.SIMULATED);
    Scenario scenario = ScenarioFiles.withAbsolutePaths(given, Path.of(""));
    Census census = new Census();
    if (!scenario.get(Keys.CATALOGUE).isEmpty()) {
      Path catalogue = Path.of(scenario.get(Keys.CATALOGUE));
      first.inputs.add(Checksums.input("catalogue", catalogue));
      census = Census.of(catalogue, options);
      scenario = census.scaled(scenario, catalogue);
    }
    List<Interval> gaps = List.of();
    if (!scenario.get(Keys.GAPS_FILE).isEmpty()) {
      Path file = Path.of(scenario.get(Keys.GAPS_FILE));
      first.inputs.add(Checksums.input("gaps", file));
      gaps =
          GapReader.read(file, options).stream()
              .map(gap -> new Interval(gap.start(), gap.end()))
              .toList();
    }
    scenario = scenario.with(Keys.REFERENCE_EPOCH, Mission.referenceEpoch(scenario));
    Interval span = Mission.span(scenario);
    check(scenario, span);
    Mission.scanningLaw(scenario);
    EffectChoices.injected(scenario, span);

    if (!session.claim("simulate" + Checksums.describe(first.inputs), scenario)) {
      census.notes.forEach(first::note);
      try {
        observe(scenario, census, gaps, first);
      } catch (BadInputException e) {
        session.abandon();
        throw e;
      }
    }
    Results.writeTruth(Run.open(session.directory.root()));
    return scenario;
  }

  private void observe(Scenario scenario, Census census, List<Interval> gaps, FirstCommit first) {
    Store store = session.directory.store();
    Interval span = Mission.span(scenario);
    SourceSorter sorter = new SourceSorter(store);
    Sky sky = new Sky(scenario);
    RandomStars random = new RandomStars(scenario);
    if (census.stars == 0) {
      if (scenario.get(Keys.QUASAR_FRACTION) > 0) {
        random.forEach(star -> census.hasFrameReferences |= star.frameReference());
      }
      random.forEach(star -> sorter.accept(sky.source(star, census.inFrame(star))));
    } else {
      Consumer<Consumer<Star>> catalogue =
          out -> CatalogueReader.read(Path.of(scenario.get(Keys.CATALOGUE)), options, out);
      random.fill(catalogue, star -> sorter.accept(sky.source(star, census.inFrame(star))));
      if (sorter.count() > census.stars) {
        first.note(
            "%,d simulated stars, with negative ids, fill the sky where the catalogue is thin."
                .formatted(sorter.count() - census.stars));
      }
    }
    int shards = sorter.write(0, scenario.get(Keys.SHARD_SOURCES), (sources, shard) -> {});
    Job job = session.begin(scenario, span, shards);
    store.write(Kind.GAPS, Kind.DATA, 0, gaps);
    store.write(Kind.EPHEMERIS, Kind.DATA, 0, Mission.nominalEphemeris(scenario, span));

    Counts counts =
        session.run(
            "Simulating observations",
            Kind.COVERAGE,
            Kind.DATA,
            engine -> new Simulation(job).run(engine));
    first.sources = sorter.count();
    first.integerIds = census.integerIds;
    first.hasTruth = true;
    first.nominalAttitude = true;
    first.fitAttitude();
    first.commit(counts);
  }
}
