package org.sphaera.ingest;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Utc;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Note;
import org.sphaera.error.Plural;
import org.sphaera.error.RunFailedException;
import org.sphaera.ingest.sort.FindNewcomers;
import org.sphaera.ingest.sort.Ingest;
import org.sphaera.ingest.sort.PlaceRows;
import org.sphaera.ingest.sort.ReadRows;
import org.sphaera.ingest.sort.SortedRows;
import org.sphaera.ingest.sort.TablePart;
import org.sphaera.mission.Interval;
import org.sphaera.pipeline.Counts;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.run.Session;
import org.sphaera.store.Locations;
import org.sphaera.store.avro.StoredRows;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.codec.StoredNotes;
import org.sphaera.store.run.Spill;
import org.sphaera.store.run.Store;
import org.sphaera.table.ReadOptions;
import org.sphaera.work.Threads;

/**
 * Drives the pipelines of {@link org.sphaera.ingest.sort}, each on the session's current job, and
 * accounts for every row.
 */
final class ObservationSorter {
  private static final int SOURCES_PER_BUCKET = 400_000;

  /** So that a small import keeps a few processors busy too. */
  private static final int FEWEST_BUCKETS = 8;

  /** Up to this share of the rows may fall where the attitude is unknown. */
  private static final double MAX_LOST = 0.01;

  private final Session session;
  private final Store store;
  private final int buckets;
  private final Spill<StoredRows>.Writer places;
  private final Spill<Source>.Writer offers;
  private long count;
  private long lost;
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;

  /** A sorter for the rows of at most about so many sources. */
  ObservationSorter(Session session, long sources) {
    this.session = session;
    store = session.directory.store();
    buckets = (int) Math.max(FEWEST_BUCKETS, sources / SOURCES_PER_BUCKET + 1);
    places = SortedRows.Stage.PLACES.spill(store).writer(0);
    offers = Spill.ofSources(store, "offers").writer(0);
  }

  /** Reads all tables; call it once. */
  void read(List<Path> files, ReadOptions options, Consumer<String> notes) {
    List<TablePart> parts = new ArrayList<>();
    Threads.map(files.size(), file -> TablePart.of(files.get(file)), parts::addAll);
    if (parts.isEmpty()) {
      return;
    }
    ReadRows reading =
        new ReadRows(session.job().withShards(parts.size()), parts, options, buckets);
    run("Reading observations", reading);
    Store.Series left = store.series(SortedRows.reports(reading), Kind.DATA);
    if (left.count() < parts.size()) {
      session.listener.note(
          "The workers cannot see all tables of observations, so the driver reads them. On the run's own store or file system they would be read faster.");
    }
    List<Map.Entry<String, List<Note>>> found = new ArrayList<>();
    Threads.map(
        parts.size(),
        part ->
            Files.exists(Locations.path(left.path(part)))
                ? store.read(SortedRows.reports(reading), Kind.DATA, part)
                : reading.read(part),
        report -> {
          count += report.getRows();
          earliest = Math.min(earliest, report.getEarliest());
          latest = Math.max(latest, report.getLatest());
          found.add(StoredNotes.inFile(parts.get(found.size()).file(), report.getNotes()));
        });
    Note.merged(found).forEach(notes);
  }

  /** The given span, widened to hold every row. */
  Interval widened(Interval span) {
    return count == 0
        ? span
        : new Interval(Math.min(span.start(), earliest), Math.max(span.end(), latest + 1));
  }

  /** Notes where the sources of a shard are. */
  void place(List<Source> sources, int shard) {
    for (int index = 0; index < sources.size(); index++) {
      String id = sources.get(index).id();
      places.add(
          SortedRows.bucket(id, buckets),
          new StoredRows(id, shard, index, ByteBuffer.allocate(0), List.of()));
    }
  }

  /** Offers starting values for a source that may turn out to be new. */
  void offer(Source source) {
    offers.add(SortedRows.bucket(source.id(), buckets), source);
  }

  /** Visits the sources that have rows but no place. The reference attitude must be stored. */
  void forEachNewcomer(Consumer<Source> visitor) {
    if (count > 0) {
      places.flush();
      offers.flush();
      run("Finding new sources", new FindNewcomers(session.job().withShards(buckets)));
      for (int bucket = 0; bucket < buckets; bucket++) {
        Spill.ofSources(store, "newcomers").forEach(bucket, visitor);
      }
    }
  }

  /** Leaves each row with its shard. The reference attitude must be stored. */
  void distribute(Consumer<String> notes) {
    if (count == 0) {
      return;
    }
    places.flush();
    int groups = (session.job().shards() + PlaceRows.FAN_OUT - 1) / PlaceRows.FAN_OUT;
    PlaceRows placing = new PlaceRows(session.job().withShards(buckets), groups > 1);
    run("Sorting observations", placing);
    for (int bucket = 0; bucket < buckets; bucket++) {
      lost += store.read(SortedRows.reports(placing), Kind.DATA, bucket).getRows();
    }
    if ((double) lost > MAX_LOST * (double) count) {
      throw new BadInputException(
          "%,d of the %,d observations (%s to %s) lie outside the mission or where the attitude is unknown; give --attitude a table that covers them, with times in ns of TCB from J2010.0"
              .formatted(lost, count, Utc.format(earliest), Utc.format(latest)));
    } else if (lost > 0) {
      notes.accept(
          Plural.format(
              "%,d observation{s} {lies|lie} outside the mission or where the attitude is unknown, and {was|were} skipped.",
              lost));
    }
    SortedRows.Stage.BUCKETS.spill(store).delete(buckets);
    if (placing.viaGroups()) {
      run("Dealing observations", new PlaceRows.Regroup(session.job().withShards(groups)));
      SortedRows.Stage.GROUPS.spill(store).delete(groups);
    }
  }

  /** Packs the distributed rows, with the {@code kept} measurements of a previous cycle. */
  Counts pack(Ingest.@Nullable Previous previous, long kept) {
    Ingest pipeline = new Ingest(session.job(), previous);
    Counts counts = session.run("Packing observations", Kind.COVERAGE, Kind.DATA, pipeline::run);
    long packed = counts.alongScan() + counts.acrossScan() + counts.duplicates();
    if (packed != kept + count - lost) {
      throw new RunFailedException(
          "%,d observations went into the sort, but %,d came out; check that every worker sees the same %s at once, then repeat the command"
              .formatted(kept + count - lost, packed, store.root()));
    }
    return counts;
  }

  private void run(String title, Stages<?> pipeline) {
    session.run(
        title,
        pipeline.job().shards(),
        store.series(SortedRows.reports(pipeline), Kind.DATA)::count,
        engine -> {
          engine.run(pipeline);
          return pipeline;
        });
  }
}
