package org.sphaera.ingest.sort;

import static org.sphaera.store.run.Generations.NONE;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Tcb;
import org.sphaera.effects.EffectChoices;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.Counts;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.weights.InheritedWeights;

/**
 * The pipeline behind {@code import} and {@code reprocess}: packs the measurements that {@link
 * PlaceRows} has brought to each shard, with those of the previous cycle where they are kept.
 */
public record Ingest(Job job, @Nullable Previous previous) implements Counts.Counting {

  /** The generation under which a new cycle keeps what it inherits. */
  public static final int INHERITED = 0;

  /** The cycle before. Its shards keep their numbers, and new sources go into further ones. */
  public record Previous(Store store, int shards, int weights, boolean keepObservations)
      implements Serializable {}

  public Counts run(Engine engine) {
    return Counts.after(engine, this);
  }

  @Override
  public Coverage write(int shard) {
    Store store = job.store();
    List<Source> listed = store.read(Kind.SOURCES, Kind.DATA, shard);
    Observations[] sources = new Observations[listed.size()];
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
    SortedRows.Stage.SHARDS
        .spill(store)
        .forEach(shard, rows -> SortedRows.addTo(rows, sources[rows.getIndex()]));

    boolean calibrated = EffectChoices.needsFocalPlane(job.settings());
    int duplicates = 0;
    for (int source = 0; source < sources.length; source++) {
      int count = sources[source].count;
      sources[source] = withoutRepeats(inOrder(sources[source]));
      duplicates += count - sources[source].count;
      if (calibrated) {
        job.problem().mission().focalPlane().requireCcds(listed.get(source).id(), sources[source]);
      }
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
            .write(job.problem().knots(), out -> Arrays.stream(sources).forEachOrdered(out));
    return new Coverage(
        coverage.knots(),
        coverage.alongScan(),
        coverage.acrossScan(),
        duplicates,
        coverage.weights());
  }

  /** Most tables list a source's rows in order already, which is far cheaper to see than to do. */
  private static Observations inOrder(Observations rows) {
    for (int i = 1; i < rows.count; i++) {
      boolean laterLine =
          (rows.detector[i] & Detector.LINE_MASK) > (rows.detector[i - 1] & Detector.LINE_MASK);
      if (rows.time[i] < rows.time[i - 1] || (rows.time[i] == rows.time[i - 1] && !laterLine)) {
        return rows.sorted();
      }
    }
    return rows;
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
