package org.sphaera.ingest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Utc;
import org.sphaera.driver.Sphaera;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Levels;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Plural;
import org.sphaera.ingest.sort.Ingest;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.mission.Interval;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.Counts;
import org.sphaera.run.Checksums;
import org.sphaera.run.Commits;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.TableFiles;
import org.sphaera.work.Threads;

/** Makes a new cycle that starts from the sources, attitude, effects and weights of another. */
public final class Reprocessor {

  /** A new source's measurements take at least this much of a table, which bounds their number. */
  private static final int BYTES_PER_SOURCE = 5000;

  private final Session session;
  private final ReadOptions options;
  private final StoredRun before;
  private final Sphaera.Changes changes;
  private final Origin origin;
  private boolean integerIds;
  private final NewRun run;
  private final PreviousCycle previous;

  public Reprocessor(
      Session session, ReadOptions options, StoredRun before, Sphaera.Changes changes) {
    this.changes = changes;
    this.session = session;
    this.options = options;
    this.before = before;
    origin = before.commit.getOrigin();
    integerIds = origin.getIntegerIds();
    previous = new PreviousCycle(before, changes);
    run = new NewRun(session, options, NewRun.From.TABLES, previous);
  }

  /** Makes the cycle's first commit, unless it is there, and returns the scenario to solve with. */
  public Scenario prepare() {
    Scenario scenario = previous.nextScenario(session.directory.root());
    PriorImport.check(scenario, options);

    files(changes.observations()).forEach(file -> run.input("observations", file));
    files(changes.addedObservations()).forEach(file -> run.input("added observations", file));
    run.sideCatalogue("catalogue", changes.catalogue(), scenario);
    run.input("attitude", changes.attitude());
    run.input("previous commit", before.directory.commitFile(before.commit.getSerial()));
    run.make(scenario, () -> pack(scenario));
    Scenario made = session.scenario();
    return Levels.taken(scenario, made)
        .with(Keys.START_YEAR, made.get(Keys.START_YEAR))
        .with(Keys.DURATION_YEARS, made.get(Keys.DURATION_YEARS));
  }

  private static List<Path> files(@Nullable Path fileOrFolder) {
    return fileOrFolder == null ? List.of() : TableFiles.of(fileOrFolder);
  }

  private NewRun.Shards pack(Scenario given) {
    Store store = session.directory.store();
    List<Path> tables = new ArrayList<>(files(changes.observations()));
    tables.addAll(files(changes.addedObservations()));
    long tableBytes = tables.stream().mapToLong(Checksums::size).sum();
    ObservationSorter observations =
        new ObservationSorter(session, origin.getSources() + tableBytes / BYTES_PER_SOURCE);
    Interval oldSpan = Commits.span(before.commit);
    session.begin(given, oldSpan, before.shards());
    observations.read(tables, options, run::note);
    Interval span =
        origin.getNominalAttitude() || changes.attitude() != null
            ? observations.widened(oldSpan)
            : oldSpan;
    Scenario scenario = span.equals(oldSpan) ? given : Importer.spanning(given, span);
    Simulator.check(scenario, span);
    ReferenceAttitude reference = reference(changes.attitude(), scenario, span);

    store.write(Kind.REFERENCE_ATTITUDE, Kind.DATA, 0, reference);

    Threads.map(
        before.shards(),
        shard -> {
          List<Source> sources = previous.sources(shard);
          store.write(Kind.SOURCES, Kind.DATA, shard, sources);
          return Map.entry(shard, sources);
        },
        shard -> observations.place(shard.getValue(), shard.getKey()));

    session.begin(scenario, span, before.shards());
    SourceSorter newcomers =
        findNewcomers(tables.isEmpty() ? null : changes.catalogue(), observations, scenario);
    int shards =
        before.shards()
            + newcomers.write(
                before.shards(), scenario.get(Keys.SHARD_SOURCES), observations::place);

    session.begin(scenario, span, shards);
    observations.distribute(run::note);
    boolean keep = changes.observations() == null;
    Counts counts =
        observations.pack(
            new Ingest.Previous(
                before.directory.store(), before.shards(), previous.weights(scenario), keep),
            keep ? origin.getAlongScan() + origin.getAcrossScan() : 0);
    return new NewRun.Shards(origin.getSources() + newcomers.count(), counts, integerIds);
  }

  private ReferenceAttitude reference(@Nullable Path table, Scenario scenario, Interval span) {
    ReferenceAttitude old = before.problem().mission().reference();
    if (table != null) {
      ReferenceAttitude given =
          new AttitudeImport(table, options, scenario, run::note).reference(scenario);
      for (int piece = 0; piece < old.pieces(); piece++) {
        if (old.known(piece)
            && Commits.span(before.commit).contains(old.middle(piece))
            && !given.covers(old.middle(piece))) {
          throw new BadInputException(
              "%s has no attitude at %s, where the previous cycle has one; give a table for the whole mission"
                  .formatted(table, Utc.format(old.middle(piece))));
        }
      }
      return given;
    } else if (span.equals(Commits.span(before.commit))) {
      return old;
    }
    // The old pieces stay where they are, so that the old measurements see the same attitude.
    long start =
        old.origin()
            + Math.min(0, Math.floorDiv(span.start() - old.origin(), old.pieceLength()))
                * old.pieceLength();
    return Mission.nominalAttitude(scenario, new Interval(start, span.end()));
  }

  private SourceSorter findNewcomers(
      @Nullable Path catalogue, ObservationSorter observations, Scenario scenario) {
    if (catalogue != null) {
      double epoch = Mission.referenceEpoch(scenario);
      CatalogueReader.read(
              catalogue,
              options,
              EffectChoices.columns(scenario),
              star -> observations.offer(Source.of(star, epoch, false)))
          .notes(catalogue)
          .forEach(run::note);
    }
    SourceSorter newcomers = new SourceSorter(session.directory.store());
    observations.forEachNewcomer(
        source -> {
          integerIds &= Source.isIntegerId(source.id());
          newcomers.accept(source);
        });
    if (newcomers.count() > 0) {
      run.note(Plural.format("%,d source{s} {is|are} new in this cycle.", newcomers.count()));
    }
    return newcomers;
  }
}
