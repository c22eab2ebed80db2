package org.sphaera.ingest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.sphaera.astrometry.Star;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Injected;
import org.sphaera.export.Results;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.input.mission.GapReader;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.Counts;
import org.sphaera.pipeline.Simulation;
import org.sphaera.pipeline.task.Job;
import org.sphaera.run.Determinacy;
import org.sphaera.run.Footprint;
import org.sphaera.run.Identity;
import org.sphaera.run.Session;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.simulation.RandomStars;
import org.sphaera.simulation.Sky;
import org.sphaera.store.Locations;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.store.run.Upgrade;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.ReadReport;
import org.sphaera.work.LongStep;

/**
 * Makes a run from a scenario. All input is checked before anything is written.
 *
 * @param toSolve whether a solution is to follow; the observations of a single star have uses too
 */
public record Simulator(Session session, ReadOptions options, boolean toSolve) {

  /** Refuses a scenario that no run could follow over this span. */
  static void check(Scenario scenario, Interval span) {
    scenario.checkConsistent();
    EffectChoices.checkNames(scenario);
    EffectChoices.checkDetermined(scenario);
    EffectChoices.fitted(scenario, span);
    Mission.knots(scenario, span);
  }

  /** A scenario with every key resolved, and what its files hold. */
  private record Checked(
      Scenario scenario,
      Census census,
      List<Interval> gaps,
      List<String> notes,
      Footprint footprint) {}

  /** Refuses all that {@link #simulate} would, writes nothing, and says what it would make. */
  public Identity resolve(Scenario given) {
    NewRun run = new NewRun(session, options, NewRun.From.SIMULATION, null);
    return run.identity(checked(given, run).scenario());
  }

  /** Simulates, unless that is done already, and returns the resolved scenario. */
  public Scenario simulate(Scenario given) {
    NewRun run = new NewRun(session, options, NewRun.From.SIMULATION, null);
    Checked input = checked(given, run);
    run.make(
        input.scenario(),
        () -> {
          if (toSolve) {
            input
                .footprint()
                .checkSolving(session.directory.root(), !session.engine().hasRemoteWorkers());
          }
          input.census().notes.forEach(run::note);
          input.notes().forEach(run::note);
          return observe(input.scenario(), input.census(), input.gaps(), run);
        });
    Results.writeTruth(session.stored());
    session.directory.clearScratch();
    session.turnTo(session.commit().getSample());
    return input.scenario();
  }

  private Checked checked(Scenario given, NewRun run) {
    Scenario scenario =
        ScenarioFiles.withAbsolutePaths(
            Upgrade.asBegunIn(session.directory.root(), given), Path.of(""));
    Optional<Path> catalogue = input("catalogue", scenario.get(Keys.CATALOGUE), run);
    Census census =
        catalogue
            .map(
                file ->
                    Census.ofSky(
                        file,
                        Mission.referenceEpoch(given),
                        (epoch, out) -> readSky(given, file, epoch, out)))
            .orElseGet(Census::new);
    scenario = catalogue.isPresent() ? census.scaled(scenario, catalogue.get()) : scenario;
    List<String> notes = new ArrayList<>();
    List<Interval> gaps =
        input("gaps", scenario.get(Keys.GAPS_FILE), run)
            .map(file -> GapReader.read(file, options, notes::add))
            .orElse(Gaps.NONE)
            .intervals();
    scenario = scenario.with(Keys.REFERENCE_EPOCH, Mission.referenceEpoch(scenario));
    Interval span = Mission.span(scenario);
    check(scenario, span);
    Mission.scanningLaw(scenario);
    long filled = Math.round(1e6 * scenario.get(Keys.SCALE) * scenario.get(Keys.FILL));
    long stars = catalogue.isPresent() ? census.stars + filled : scenario.randomSources();
    Footprint footprint =
        new Footprint(
            scenario, span, stars, Determinacy.measurementsOfOne(scenario, span) * (double) stars);
    footprint.checkMaking(session.directory.root());
    if (toSolve) {
      footprint.checkSolving(session.directory.root(), false);
      Determinacy.checkExpected(scenario, span, SampleKeys.iterated(scenario, stars));
    }
    Scenario sky = scenario;
    scenario = new SimulatedColumns(scenario, out -> forEachStar(sky, out)).resolve(notes::add);
    Injected.of(scenario, span);

    if (census.withoutMagnitude > 0 && !scenario.get(Keys.NOISE_FACTORS).isEmpty()) {
      notes.add(census.lackOfMagnitudes(scenario));
    }
    run.effectInputs(scenario);
    run.priorInput(scenario);
    PriorImport.check(scenario, options);

    return new Checked(scenario, census, gaps, notes, footprint);
  }

  private static Optional<Path> input(String role, String name, NewRun run) {
    Optional<Path> file = Optional.of(name).filter(text -> !text.isEmpty()).map(Locations::path);
    file.ifPresent(path -> run.input(role, path));
    return file;
  }

  private void forEachStar(Scenario scenario, Consumer<Star> out) {
    RandomStars random = new RandomStars(scenario);
    String catalogue = scenario.get(Keys.CATALOGUE);
    if (catalogue.isEmpty()) {
      random.forEach(out);
    } else {
      random.fill(
          stars -> readSky(scenario, Locations.path(catalogue), CatalogueReader.RUN_EPOCH, stars),
          out);
    }
  }

  private ReadReport readSky(
      Scenario scenario, Path file, String fallbackEpoch, Consumer<Star> out) {
    UnaryOperator<Star> completion = EarlierMission.completion(file);
    return CatalogueReader.readSky(
        file,
        options,
        fallbackEpoch,
        EffectChoices.columns(scenario),
        star -> out.accept(completion.apply(star)));
  }

  private NewRun.Shards observe(Scenario scenario, Census census, List<Interval> gaps, NewRun run) {
    Store store = session.directory.store();
    Interval span = Mission.span(scenario);
    SourceSorter sorter = new SourceSorter(store);
    Sky sky = new Sky(scenario);
    if (census.stars == 0 && scenario.get(Keys.QUASAR_FRACTION) > 0) {
      forEachStar(scenario, star -> census.hasFrameReferences |= star.frameReference());
    }
    LongStep.counted(
        "Drawing the sky",
        census.stars > 0 ? census.stars : scenario.randomSources(),
        tick ->
            forEachStar(
                scenario,
                star -> {
                  sorter.accept(sky.source(star, census.inFrame(star)));
                  tick.run();
                }));
    if (census.stars > 0 && sorter.count() > census.stars) {
      run.note(
          "%,d simulated stars, with negative ids, fill the sky where the catalogue is thin."
              .formatted(sorter.count() - census.stars));
    }
    int shards = sorter.write(0, scenario.get(Keys.SHARD_SOURCES), (sources, shard) -> {});
    Job job = session.begin(scenario, span, shards);
    store.write(Kind.GAPS, Kind.DATA, 0, gaps);
    store.write(Kind.REFERENCE_ATTITUDE, Kind.DATA, 0, Mission.nominalAttitude(scenario, span));

    Counts counts =
        session.run(
            "Simulating observations",
            Kind.COVERAGE,
            Kind.DATA,
            engine -> new Simulation(job).run(engine));
    return new NewRun.Shards(sorter.count(), counts, census.integerIds);
  }
}
