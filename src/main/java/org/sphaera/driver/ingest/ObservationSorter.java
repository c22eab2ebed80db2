package org.sphaera.driver.ingest;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Utc;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Detector;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Interval;
import org.sphaera.mission.Observations;
import org.sphaera.mission.ReferenceAttitude;
import org.sphaera.pipeline.Ingest;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Spill;
import org.sphaera.store.Store;
import org.sphaera.table.ObservationRow;
import org.sphaera.table.ObservationTable;
import org.sphaera.table.ReadOptions;

/**
 * Brings the rows of observation tables, in any order and of any number, to the shards of their
 * sources. Rows and sources are first dealt into buckets by a hash of the id, so that only one
 * bucket's ids are ever in memory.
 */
final class ObservationSorter {
  private static final int SOURCES_PER_BUCKET = 200_000;

  /** No field is this wide; a larger angle is in the wrong unit. Radians. */
  private static final double LARGEST_ANGLE = 0.8;

  /** Up to this share of the rows may fall where the attitude is unknown. */
  private static final double MAX_LOST = 0.01;

  /** A row of a table, with the id of its source. */
  private record Named(String id, Ingest.Row row) {}

  private static final Spill.Format<Named> FORMAT =
      new Spill.Format<>() {
        @Override
        public void write(Named named, DataOutput out) throws IOException {
          out.writeUTF(named.id);
          Ingest.ROWS.write(named.row, out);
        }

        @Override
        public Named read(DataInput in) throws IOException {
          return new Named(in.readUTF(), Ingest.ROWS.read(in));
        }
      };

  private record Place(String id, int shard, int index) {}

  private static final Spill.Format<Place> PLACES =
      new Spill.Format<>() {
        @Override
        public void write(Place place, DataOutput out) throws IOException {
          out.writeUTF(place.id);
          out.writeInt(place.shard);
          out.writeInt(place.index);
        }

        @Override
        public Place read(DataInput in) throws IOException {
          return new Place(in.readUTF(), in.readInt(), in.readInt());
        }
      };

  private final Store store;
  private final Scenario scenario;
  private final int buckets;
  private final Spill<Named> rows;
  private final Spill<Place> places;
  private final Spill<Source> candidates;
  private long count;
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;

  ObservationSorter(Store store, Scenario scenario, long sources) {
    this.store = store;
    this.scenario = scenario;
    buckets = (int) (sources / SOURCES_PER_BUCKET) + 1;
    rows = new Spill<>(store, "rows-by-id", FORMAT);
    places = new Spill<>(store, "places-by-id", PLACES);
    candidates = new Spill<>(store, "candidates-by-id", Spill.SOURCES);
  }

  void read(Path file, ReadOptions options, Consumer<String> notes) {
    FocalPlane plane = FocalPlane.of(scenario);
    ObservationTable.read(file, options, row -> add(file, row, plane))
        .notes()
        .forEach(note -> notes.accept(file.getFileName() + ": " + note));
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
      places.add(bucket(sources.get(index).id()), new Place(sources.get(index).id(), shard, index));
    }
  }

  /** Offers starting values for a source that may turn out to be new. */
  void offer(Source source) {
    candidates.add(bucket(source.id()), source);
  }

  /**
   * Visits the ids that have rows but no place: with the offer for them, or else with their rows.
   */
  void forEachNewcomer(Consumer<Source> offered, BiConsumer<String, Observations> unknown) {
    for (int bucket = 0; bucket < buckets; bucket++) {
      Map<String, Place> placed = placesIn(bucket);
      Map<String, Observations> newcomers = new TreeMap<>();
      rows.forEach(
          bucket,
          named -> {
            if (!placed.containsKey(named.id)) {
              keepEarliest(
                  newcomers.computeIfAbsent(named.id, id -> new Observations()), named.row);
            }
          });
      candidates.forEach(
          bucket,
          source -> {
            if (newcomers.remove(source.id()) != null) {
              offered.accept(source);
            }
          });
      newcomers.forEach(unknown);
    }
  }

  /** Leaves each row with its shard, for {@link Ingest}. */
  void distribute(Interval span, ReferenceAttitude reference, Consumer<String> notes) {
    Spill<Ingest.Row> byShard = Ingest.rowsByShard(store);
    long[] lost = {0};
    for (int bucket = 0; bucket < buckets; bucket++) {
      Map<String, Place> placed = placesIn(bucket);
      rows.forEach(
          bucket,
          named -> {
            Place place = placed.get(named.id);
            Ingest.Row row = named.row;
            if (place == null) {
              throw new BadInputException(
                  "source %s has observations, but is not in the catalogue; add it there, or remove its rows"
                      .formatted(named.id));
            } else if (span.contains(row.time()) && reference.covers(row.time())) {
              byShard.add(
                  place.shard,
                  new Ingest.Row(
                      place.index, row.time(), row.angle(), row.errorUas(), row.detector()));
            } else {
              lost[0]++;
            }
          });
    }
    byShard.flush();
    if ((double) lost[0] > MAX_LOST * (double) count) {
      throw new BadInputException(
          "%,d of the %,d observations (%s to %s) lie outside the mission or where the attitude is unknown; give --attitude a table that covers them, with times in ns of TCB from J2010.0"
              .formatted(lost[0], count, Utc.format(earliest), Utc.format(latest)));
    } else if (lost[0] > 0) {
      notes.accept(
          "%,d observations lie outside the mission or where the attitude is unknown, and were skipped."
              .formatted(lost[0]));
    }
  }

  private void add(Path file, ObservationRow row, FocalPlane plane) {
    if (Math.abs(row.fieldAngle()) > LARGEST_ANGLE) {
      throw new BadInputException(
          "%s: source %s has the field_angle %s at obs_time_tcb %d; give radians from the field's centre, or declare the unit"
              .formatted(file, row.sourceId(), row.fieldAngle(), row.time()));
    } else if (scenario.get(Keys.FIT_CALIBRATION)
        && (row.ccdRow() > plane.rows() || row.ccdStrip() > plane.strips())) {
      throw new BadInputException(
          "%s: source %s is seen in row %d, strip %d, beyond the calibrated focal plane; raise focal_plane.rows or focal_plane.strips"
              .formatted(file, row.sourceId(), row.ccdRow(), row.ccdStrip()));
    }
    short detector = Detector.of(row.following(), row.ccdRow(), row.ccdStrip(), row.acrossScan());
    rows.add(
        bucket(row.sourceId()),
        new Named(
            row.sourceId(),
            new Ingest.Row(0, row.time(), row.fieldAngle(), (float) row.errorUas(), detector)));
    earliest = Math.min(earliest, row.time());
    latest = Math.max(latest, row.time());
    count++;
  }

  /** Keeps one AL and one AC measurement, the earliest of each: enough to place a source. */
  private static void keepEarliest(Observations kept, Ingest.Row row) {
    for (int i = 0; i < kept.count; i++) {
      if (Detector.acrossScan(kept.detector[i]) == Detector.acrossScan(row.detector())) {
        if (row.time() < kept.time[i]) {
          kept.time[i] = row.time();
          kept.angle[i] = row.angle();
          kept.detector[i] = row.detector();
        }
        return;
      }
    }
    kept.add(row.time(), row.angle(), row.errorUas(), row.detector());
  }

  private Map<String, Place> placesIn(int bucket) {
    Map<String, Place> placed = new HashMap<>();
    places.forEach(bucket, place -> placed.put(place.id, place));
    return placed;
  }

  private int bucket(String id) {
    return Math.floorMod(id.hashCode(), buckets);
  }
}
