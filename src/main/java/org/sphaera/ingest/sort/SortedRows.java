package org.sphaera.ingest.sort;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.sphaera.input.mission.ObservationRow;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.scenario.Key;
import org.sphaera.store.avro.StoredReport;
import org.sphaera.store.avro.StoredRows;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Spill;
import org.sphaera.store.run.Store;

/**
 * Measurements as bytes that the sort moves without decoding them, and the spills that they pass.
 */
public final class SortedRows {
  /** The time, the angle, the error and the detector. A double follows for each further column. */
  private static final int ROW_BYTES = Long.BYTES + Double.BYTES + Float.BYTES + Short.BYTES;

  /** The spills of the sort, in the order in which they are filled. */
  public enum Stage {
    /** Where each source is, by the bucket of its id. */
    PLACES,
    /** The tables' rows, by the bucket of the id. */
    BUCKETS,
    /** By the group of {@link PlaceRows#FAN_OUT} shards. */
    GROUPS,
    SHARDS;

    public Spill<StoredRows> spill(Store store) {
      return new Spill<>(
          store,
          Kind.SPILLED_ROWS.named("of-" + Key.label(this)),
          some -> 150 + some.getRows().remaining());
    }
  }

  private SortedRows() {}

  /** The bucket that a source's id falls into. */
  public static int bucket(String id, int buckets) {
    return Math.floorMod(id.hashCode(), buckets);
  }

  /** The files in which a pipeline's tasks report. */
  public static Kind<StoredReport> reports(Stages<?> pipeline) {
    return Kind.REPORT.named("of-" + pipeline.name());
  }

  static Map<String, StoredRows> placesIn(Store store, int bucket) {
    Map<String, StoredRows> places = new HashMap<>();
    Stage.PLACES.spill(store).forEach(bucket, place -> places.put(place.getId(), place));
    return places;
  }

  static int rowBytes(List<String> columns) {
    return ROW_BYTES + Double.BYTES * columns.size();
  }

  static void put(ObservationRow row, ByteBuffer out) {
    out.putLong(row.time()).putDouble(row.fieldAngle()).putFloat((float) row.errorUas());
    out.putShort(Detector.of(row.following(), row.ccdRow(), row.ccdStrip(), row.acrossScan()));
    row.columns().names().forEach(name -> out.putDouble(row.columns().get(name)));
  }

  static void addTo(StoredRows some, Observations observations) {
    ByteBuffer in = some.getRows().duplicate();
    while (in.hasRemaining()) {
      observations.add(in.getLong(), in.getDouble(), in.getFloat(), in.getShort());
      for (double[] column : observations.columns.values()) {
        column[observations.count - 1] = Double.NaN;
      }
      for (String name : some.getColumns()) {
        observations.column(name)[observations.count - 1] = in.getDouble();
      }
    }
  }

  /** Keeps the rows whose times pass a test, in place, and returns how many did not. */
  static int retain(StoredRows some, LongPredicate time) {
    ByteBuffer rows = some.getRows();
    int width = rowBytes(some.getColumns());
    int end = 0;
    for (int at = 0; at < rows.limit(); at += width) {
      if (time.test(rows.getLong(at))) {
        rows.put(end, rows, at, width);
        end += width;
      }
    }
    int lost = (rows.limit() - end) / width;
    rows.limit(end);
    return lost;
  }
}
