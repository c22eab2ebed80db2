package org.sphaera.pipeline;

import static org.sphaera.store.Generations.NONE;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.kernel.ShardWeights;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.task.Counts;
import org.sphaera.pipeline.task.Job;
import org.sphaera.store.Coverage;
import org.sphaera.store.Kind;
import org.sphaera.store.Spill;
import org.sphaera.store.Store;
import org.sphaera.weights.InheritedWeights;

/**
 * The pipeline behind {@code import} and {@code reprocess}: packs the measurements that the driver
 * has sorted by shard, with those of the previous cycle where they are kept.
 */
public record Ingest(Job job, @Nullable Previous previous) implements Counts.Counting {

  /** The generation under which a new cycle keeps what it inherits. */
  public static final int INHERITED = 0;

  /** The cycle before. Its shards keep their numbers, and new sources go into further ones. */
  public record Previous(Store store, int shards, int weights, boolean keepObservations)
      implements Serializable {}

  /** A measurement of the source with an index in its shard. */
  public record Row(int source, long time, double angle, float errorUas, short detector) {}

  /** The layout of rows in scratch files. */
  public static final Spill.Format<Row> ROWS =
      new Spill.Format<>() {
        @Override
        public void write(Row row, DataOutput out) throws IOException {
          out.writeInt(row.source);
          out.writeLong(row.time);
          out.writeDouble(row.angle);
          out.writeFloat(row.errorUas);
          out.writeShort(row.detector);
        }

        @Override
        public Row read(DataInput in) throws IOException {
          return new Row(
              in.readInt(), in.readLong(), in.readDouble(), in.readFloat(), in.readShort());
        }
      };

  /** Where the driver leaves the rows, a bucket for each shard. */
  public static Spill<Row> rowsByShard(Store store) {
    return new Spill<>(store, "rows-by-shard", ROWS);
  }

  public Counts run(Engine engine) {
    return Counts.after(engine, this);
  }

  @Override
  public Coverage write(int shard) {
    Store store = job.store();
    Observations[] sources = new Observations[store.read(Kind.SOURCES, Kind.DATA, shard).size()];
    Arrays.setAll(sources, unused -> new Observations());
    Observations[] before = new Observations[sources.length];
    Arrays.setAll(before, unused -> new Observations());
    if (previous != null && shard < previous.shards) {
      boolean keep = previous.keepObservations;
      previous
          .store
          .observations(shard)
          .forEach(
              (source, old) -> {
                for (int i = 0; i < old.count; i++) {
                  before[source].add(old, i);
                  if (keep) {
                    sources[source].add(old, i);
                  }
                }
              });
    }
    rowsByShard(store)
        .forEach(
            shard, row -> sources[row.source].add(row.time, row.angle, row.errorUas, row.detector));

    int duplicates = 0;
    for (int source = 0; source < sources.length; source++) {
      int count = sources[source].count;
      sources[source] = withoutRepeats(sources[source].sorted());
      duplicates += count - sources[source].count;
    }
    if (previous != null && previous.weights != NONE) {
      ShardWeights old =
          shard < previous.shards
              ? previous.store.read(Kind.WEIGHTS, previous.weights, shard)
              : null;
      store.write(Kind.WEIGHTS, INHERITED, shard, InheritedWeights.of(old, before, sources));
    }
    Coverage coverage =
        store
            .observations(shard)
            .write(job.workspace().knots(), out -> Arrays.stream(sources).forEachOrdered(out));
    return new Coverage(coverage.knots(), coverage.alongScan(), coverage.acrossScan(), duplicates);
  }

  /** An image cannot cross one line twice within a millisecond. */
  private static Observations withoutRepeats(Observations sorted) {
    long[] free = new long[Detector.LINE_MASK + 1];
    Arrays.fill(free, Long.MIN_VALUE);
    int count = sorted.count;
    sorted.resize(0);
    for (int i = 0; i < count; i++) {
      int line = sorted.detector[i] & Detector.LINE_MASK;
      if (sorted.time[i] >= free[line]) {
        free[line] = sorted.time[i] + Tcb.SECOND / 1000;
        sorted.add(sorted, i);
      }
    }
    return sorted;
  }
}
