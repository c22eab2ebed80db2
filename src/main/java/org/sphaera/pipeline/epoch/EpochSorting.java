package org.sphaera.pipeline.epoch;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.epoch.SkyShards;
import org.sphaera.epoch.SourceMerger;
import org.sphaera.kernel.Sums;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Kind;

/**
 * Brings the sources of the files to the shards of their places. An element is a batch of the
 * files' parts, which it cuts into pieces by shard; a key is a shard, which joins its pieces. The
 * pieces travel as files, because a shuffle of all measurements would not fit the direct runner.
 */
public record EpochSorting(
    Job job, List<FilePart> parts, SkyShards shards, @Nullable EarlierCycle earlier)
    implements Stages<int[]> {
  /** A batch holds about so many measurements, 100 MB, before it writes its pieces. */
  private static final int HELD_MEASUREMENTS = 1_000_000;

  /** A part that {@link EpochReading} has kept. */
  public record FilePart(String key, int index) implements Serializable {}

  /** The sources of all shards, and the transits that came twice. */
  public record Sorted(long sources, long repeatedTransits) {}

  public Sorted run(Engine engine) {
    engine.run(this);
    double[] total = new double[2];
    for (int shard = 0; shard < shards.count(); shard++) {
      Sums.add(job.store().read(Kind.SCRATCH.named("sorted"), Kind.DATA, shard), total);
    }
    return new Sorted((long) total[0], (long) total[1]);
  }

  /** Sends each shard the numbers of its pieces. */
  @Override
  public void sweep(int batch, ObjIntConsumer<int[]> send) {
    Map<Integer, List<EpochAstrometry>> held = new TreeMap<>();
    Map<Integer, IntStream.Builder> written = new TreeMap<>();
    // Every shard has a file to write, so it must hear from some batch.
    for (int shard = 0; batch == 0 && shard < shards.count(); shard++) {
      written.put(shard, IntStream.builder());
    }
    int measurements = 0;
    int end = first(batch + 1);
    for (int i = first(batch); i < end; i++) {
      FilePart part = parts.get(i);
      for (EpochAstrometry source :
          job.store().read(Kind.IMPORT_PART.named(part.key), Kind.DATA, part.index)) {
        held.computeIfAbsent(shards.holding(source), shard -> new ArrayList<>()).add(source);
        measurements += source.ccds().size();
      }
      if (measurements >= HELD_MEASUREMENTS || i == end - 1) {
        for (Map.Entry<Integer, List<EpochAstrometry>> piece : held.entrySet()) {
          job.store().write(pieces(piece.getKey()), Kind.DATA, i, piece.getValue());
          written.computeIfAbsent(piece.getKey(), shard -> IntStream.builder()).add(i);
        }
        held.clear();
        measurements = 0;
      }
    }
    written.forEach((shard, numbers) -> send.accept(numbers.build().toArray(), shard));
  }

  @Override
  public void gather(int shard, List<int[]> numbers) {
    SourceMerger merger = new SourceMerger();
    numbers.stream()
        .flatMapToInt(Arrays::stream)
        .forEachOrdered(i -> job.store().read(pieces(shard), Kind.DATA, i).forEach(merger::add));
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
            Kind.SCRATCH.named("sorted"),
            Kind.DATA,
            shard,
            new double[] {sources.size(), (double) merger.repeatedTransits()});
  }

  private int first(int batch) {
    return (int) ((long) parts.size() * batch / job.shards());
  }

  private static Kind<List<EpochAstrometry>> pieces(int shard) {
    return Kind.IMPORT_PIECE.named(Integer.toString(shard));
  }
}
