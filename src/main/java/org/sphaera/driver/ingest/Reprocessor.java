package org.sphaera.driver.ingest;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Utc;
import org.sphaera.driver.session.Checksums;
import org.sphaera.driver.session.Commits;
import org.sphaera.driver.session.Session;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.Counts;
import org.sphaera.pipeline.sort.Ingest;
import org.sphaera.pipeline.task.Job;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Threads;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.catalogue.CatalogueReader;

/** Makes a new cycle that starts from the sources, attitude, effects and weights of another. */
public final class Reprocessor {

  /** A new source's measurements take at least this much of a table, which bounds their number. */
  private static final int BYTES_PER_SOURCE = 5000;

  private final Session session;
  private final ReadOptions options;
  private final StoredRun before;
  private final Origin origin;
  private final FirstCommit first;
  private final PreviousCycle previous;

  public Reprocessor(Session session, ReadOptions options, StoredRun before) {
    this.session = session;
    this.options = options;
    this.before = before;
    origin = before.commit.getOrigin();
    first = new FirstCommit(session, OriginKind.REPROCESSED);
    first.options = options;
    previous = new PreviousCycle(before, first, session);
  }

  /** Makes the cycle's first commit, unless it is there, and returns the scenario to solve with. */
  public Scenario prepare(CycleChanges changes) {
    Scenario scenario = previous.nextScenario(changes.settings());
    PriorImport.check(scenario, options);

    files(changes.observations()).forEach(file -> record("observations", file));
    files(changes.addedObservations()).forEach(file -> record("added observations", file));
    record("catalogue", changes.catalogue());
    record("attitude", changes.attitude());
    record("previous commit", before.directory.commitFile(before.commit.getSerial()));
    session.make(first.kind, first.inputs, options, scenario, () -> make(changes, scenario));
    Scenario made = session.scenario();
    return scenario
        .with(Keys.START_YEAR, made.get(Keys.START_YEAR))
        .with(Keys.DURATION_YEARS, made.get(Keys.DURATION_YEARS));
  }

  private void record(String role, @Nullable Path file) {
    if (file != null) {
      first.inputs.add(Checksums.input(role, file));
    }
  }

  private static List<Path> files(@Nullable Path fileOrFolder) {
    return fileOrFolder == null ? List.of() : ObservationSorter.files(fileOrFolder);
  }

  private void make(CycleChanges changes, Scenario given) {
    Store store = session.directory.store();
    List<Path> tables = new ArrayList<>(files(changes.observations()));
    tables.addAll(files(changes.addedObservations()));
    long tableBytes = tables.stream().mapToLong(Checksums::size).sum();
    ObservationSorter observations =
        new ObservationSorter(session, origin.getSources() + tableBytes / BYTES_PER_SOURCE);
    Interval oldSpan = Commits.span(before.commit);
    session.begin(given, oldSpan, before.shards());
    observations.read(tables, options, first::note);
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
    first.integerIds = origin.getIntegerIds();
    session.begin(scenario, span, before.shards());
    SourceSorter newcomers = findNewcomers(changes.catalogue(), observations, scenario);
    int shards =
        before.shards()
            + newcomers.write(
                before.shards(), scenario.get(Keys.SHARD_SOURCES), observations::place);

    Job job = session.begin(scenario, span, shards);
    observations.distribute(first::note);
    boolean keep = changes.observations() == null;
    Counts counts =
        observations.pack(
            new Ingest.Previous(
                before.directory.store(), before.shards(), previous.weights(scenario), keep),
            keep ? origin.getAlongScan() + origin.getAcrossScan() : 0);
    previous.handOver(job, changes, newcomers.count());
    if (changes.attitude() != null) {
      first.fitAttitude();
    }
    first.commit(counts);
  }

  private ReferenceAttitude reference(@Nullable Path table, Scenario scenario, Interval span) {
    ReferenceAttitude old = before.workspace.model().mission().reference();
    if (table != null) {
      ReferenceAttitude given = new AttitudeImport(table, options, first::note).reference(scenario);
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
              catalogue, options, star -> observations.offer(Source.of(star, epoch, false)))
          .notes()
          .forEach(note -> first.note(catalogue.getFileName() + ": " + note));
    }
    SourceSorter newcomers = new SourceSorter(session.directory.store());
    observations.forEachNewcomer(
        source -> {
          first.integerIds &= Census.isInteger(source.id());
          newcomers.accept(source);
        });
    if (newcomers.count() > 0) {
      first.note("%,d sources are new in this cycle.".formatted(newcomers.count()));
    }
    return newcomers;
  }
}
