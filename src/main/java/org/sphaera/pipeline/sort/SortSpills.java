package org.sphaera.pipeline.sort;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sphaera.astrometry.Source;
import org.sphaera.store.run.Spill;
import org.sphaera.store.run.Store;

/** The scratch files that the stages of the sort hand to each other. */
public final class SortSpills {
  private SortSpills() {}

  /** Rows of a table, with the id of their source. */
  public record Named(String id, PackedRows rows) {}

  /** Where a source is: its shard, and its index there. */
  public record Place(String id, int shard, int index) {}

  /** Rows, with the place of their source. */
  public record Placed(int shard, int index, PackedRows rows) {}

  /**
   * What a task tells the driver.
   *
   * @param flagged the rows that were completed with a default, or that were left out
   * @param earliest the first of the rows' times, ns
   */
  public record Report(long rows, long flagged, long earliest, long latest, List<String> notes) {}

  /** The bucket that a source's id falls into. */
  public static int bucket(String id, int buckets) {
    return Math.floorMod(id.hashCode(), buckets);
  }

  /** By the bucket of the id. */
  public static Spill<Named> rowsById(Store store) {
    return new Spill<>(store, "rows-by-id", new NamedFormat());
  }

  /** By the bucket of the id. */
  public static Spill<Place> places(Store store) {
    return new Spill<>(store, "places-by-id", new PlaceFormat());
  }

  /** Starting values for sources that may turn out to be new, by the bucket of the id. */
  public static Spill<Source> offers(Store store) {
    return new Spill<>(store, "offers-by-id", Spill.SOURCES);
  }

  /** The sources that have rows but no place, by the bucket of the id. */
  public static Spill<Source> newcomers(Store store) {
    return new Spill<>(store, "newcomers", Spill.SOURCES);
  }

  /** By the group of {@link PlaceRows#FAN_OUT} shards. */
  public static Spill<Placed> rowsByGroup(Store store) {
    return new Spill<>(store, "rows-by-group", new PlacedFormat());
  }

  public static Spill<Placed> rowsByShard(Store store) {
    return new Spill<>(store, "rows-by-shard", new PlacedFormat());
  }

  /** A pipeline's reports, by the task. */
  public static Spill<Report> reports(Store store, String pipeline) {
    return new Spill<>(store, "reports-of-" + pipeline, new ReportFormat());
  }

  static void report(Store store, String pipeline, int task, Report report) {
    Spill<Report>.Writer out = reports(store, pipeline).writer(0);
    out.add(task, report);
    out.flush();
  }

  static Map<String, Place> placesIn(Store store, int bucket) {
    Map<String, Place> placed = new HashMap<>();
    places(store).forEach(bucket, place -> placed.put(place.id, place));
    return placed;
  }

  private static final class NamedFormat implements Spill.Format<Named> {
    @Override
    public void write(Named named, DataOutput out) throws IOException {
      out.writeUTF(named.id);
      named.rows.write(out);
    }

    @Override
    public Named read(DataInput in) throws IOException {
      return new Named(in.readUTF(), PackedRows.read(in));
    }
  }

  private static final class PlaceFormat implements Spill.Format<Place> {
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
  }

  private static final class PlacedFormat implements Spill.Format<Placed> {
    @Override
    public void write(Placed placed, DataOutput out) throws IOException {
      out.writeInt(placed.shard);
      out.writeInt(placed.index);
      placed.rows.write(out);
    }

    @Override
    public Placed read(DataInput in) throws IOException {
      return new Placed(in.readInt(), in.readInt(), PackedRows.read(in));
    }
  }

  private static final class ReportFormat implements Spill.Format<Report> {
    @Override
    public void write(Report report, DataOutput out) throws IOException {
      out.writeInt(report.notes.size());
      for (String note : report.notes) {
        out.writeUTF(note);
      }
      out.writeLong(report.rows);
      out.writeLong(report.flagged);
      out.writeLong(report.earliest);
      out.writeLong(report.latest);
    }

    @Override
    public Report read(DataInput in) throws IOException {
      List<String> notes = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        notes.add(in.readUTF());
      }
      return new Report(in.readLong(), in.readLong(), in.readLong(), in.readLong(), notes);
    }
  }
}
