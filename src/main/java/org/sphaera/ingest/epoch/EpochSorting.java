package org.sphaera.ingest.epoch;

import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.epoch.SkyShards;
import org.sphaera.epoch.SourceMerger;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Spill;

/**
 * Brings the sources of the files to the shards of their places. An element is a batch of the
 * files' parts, which it deals into a {@link Spill}; a key is a shard, which joins its pieces.
 */
public record EpochSorting(
    Job job, List<FilePart> parts, SkyShards shards, @Nullable EarlierCycle earlier)
    implements Stages<Boolean> {

  /** A part that {@link EpochReading} has kept. */
  public record FilePart(String key, int index) implements Serializable {}

  /** The sources of all shards, and the transits that came twice. */
  public record Sorted(long sources, long repeatedTransits) {}

  public Sorted run(Engine engine) {
    engine.run(this);
    double[] total = new double[2];
    for (int shard = 0; shard < shards.count(); shard++) {
      Sums.add(job.store().read(Kind.SCRATCH.named("of-sorted"), Kind.DATA, shard), total);
    }
    return new Sorted((long) total[0], (long) total[1]);
  }

  @Override
  public void sweep(int batch, ObjIntConsumer<Boolean> send) {
    Spill<EpochAstrometry>.Writer out = pieces().writer(batch);
    for (FilePart part : parts.subList(first(batch), first(batch + 1))) {
      job.store()
          .read(Kind.IMPORT_PART.named(part.key), Kind.DATA, part.index)
          .forEach(source -> out.add(shards.holding(source), source));
    }
    out.flush();
    for (int shard = 0; batch == 0 && shard < shards.count(); shard++) {
      send.accept(true, shard);
    }
  }

  @Override
  public void gather(int shard, List<Boolean> messages) {
    SourceMerger merger = new SourceMerger();
    pieces().forEach(shard, merger::add);
    if (earlier != null && earlier.keepsMeasurements()) {
      for (int old : shards.overlapping(shard, earlier.shards())) {
        earlier.store().read(Kind.EPOCHS, Kind.DATA, old).stream()
            .filter(source -> shards.holding(source) == shard)
            .forEach(merger::add);
      }
    }
    List<EpochAstrometry> sources = merger.merged();
    job.store().write(Kind.EPOCHS, Kind.DATA, shard, sources);
    job.store()
        .write(
            Kind.SCRATCH.named("of-sorted"),
            Kind.DATA,
            shard,
            new double[] {sources.size(), (double) merger.repeatedTransits()});
  }

  private int first(int batch) {
    return (int) ((long) parts.size() * batch / job.shards());
  }

  private Spill<EpochAstrometry> pieces() {
    return new Spill<>(
        job.store(), Kind.SPILLED_EPOCHS.named("of-shards"), source -> 140 * source.ccds().size());
  }
}
