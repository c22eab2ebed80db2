package org.sphaera.ingest;

import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Tcb;
import org.sphaera.driver.Sphaera;
import org.sphaera.effects.EffectChoices;
import org.sphaera.error.BadInputException;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.mission.Interval;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.measure.Mission;
import org.sphaera.run.Session;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.TableFiles;

/** Makes a run from the user's own observations, starting catalogue and attitude. */
public record Importer(Session session, ReadOptions options) {

  /** The scenario with the start and the duration of a span. */
  static Scenario spanning(Scenario scenario, Interval span) {
    double start = Tcb.julianYear(span.start());
    try {
      return scenario
          .with(Keys.START_YEAR, start)
          .with(Keys.DURATION_YEARS, Tcb.julianYear(span.end()) - start);
    } catch (BadInputException e) {
      throw new BadInputException(
          "the tables' times, in ns of TCB from J2010.0, give a mission where " + e.getMessage(),
          e);
    }
  }

  public void importTables(Sphaera.Tables tables, Scenario given) {
    NewRun run = new NewRun(session, options, NewRun.From.TABLES, null);
    run.input("catalogue", tables.catalogue());
    run.input("attitude", tables.attitude());
    TableFiles.of(tables.observations()).forEach(file -> run.input("observations", file));
    Census census = Census.of(tables.catalogue(), options);
    census.notes.forEach(run::note);
    AttitudeImport attitude = new AttitudeImport(tables.attitude(), options, given, run::note);

    Scenario scenario = census.scaled(given, tables.catalogue()).without(Keys.CATALOGUE);
    if (!given.isGiven(Keys.PLANETS) && attitude.planets) {
      scenario = scenario.with(Keys.PLANETS, true);
      run.note(
          "The giant planets deflect the light, as they do in the real sky; for data without that, give --set mission.planets=false.");
    }
    boolean ownSpan = given.isGiven(Keys.START_YEAR) && given.isGiven(Keys.DURATION_YEARS);
    Interval span = ownSpan ? Mission.span(scenario) : attitude.span();
    scenario = ownSpan ? scenario : spanning(scenario, span);
    boolean catalogueEpoch = scenario.get(Keys.REFERENCE_EPOCH) == 0 && !Double.isNaN(census.epoch);
    scenario =
        scenario.with(
            Keys.REFERENCE_EPOCH, catalogueEpoch ? census.epoch : Mission.referenceEpoch(scenario));
    Simulator.check(scenario, span);
    PriorImport.check(scenario, options);

    Scenario resolved = scenario;
    run.make(
        scenario, () -> pack(tables, resolved, span, census, attitude.reference(resolved), run));
  }

  private NewRun.Shards pack(
      Sphaera.Tables tables,
      Scenario scenario,
      Interval span,
      Census census,
      ReferenceAttitude reference,
      NewRun run) {
    Store store = session.directory.store();
    double epoch = Mission.referenceEpoch(scenario);
    SourceSorter sources = new SourceSorter(store);
    ObservationSorter observations = new ObservationSorter(session, census.stars);
    CatalogueReader.read(
        tables.catalogue(),
        options,
        EffectChoices.columns(scenario),
        star -> sources.accept(Source.of(star, epoch, census.inFrame(star))));
    int shards = sources.write(0, scenario.get(Keys.SHARD_SOURCES), observations::place);
    store.write(Kind.REFERENCE_ATTITUDE, Kind.DATA, 0, reference);
    session.begin(scenario, span, shards);
    observations.read(TableFiles.of(tables.observations()), options, run::note);
    observations.distribute(run::note);
    return new NewRun.Shards(census.stars, observations.pack(null, 0), census.integerIds);
  }
}
