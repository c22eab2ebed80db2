package org.sphaera.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.pipeline.sample.Members;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;

/** The parallax corrections that some passes have kept, for maps of the truncation error. */
record ParallaxHistory(Store store, Commit commit) {
  /** Those passes, rising. One that tries a CG step stores the solution from before that step. */
  List<Integer> passes() {
    return entries()
        .map(i -> Double.isNaN(commit.getJournal().get(i).getIteration().getAlpha()) ? i + 1 : i)
        .boxed()
        .toList();
  }

  /** For each pass, a value for each source of a shard; NaN for a secondary one. */
  List<double[]> of(int shard, int size) {
    Members members = commit.getSample() == null ? null : Members.read(store, shard);
    return entries()
        .mapToObj(i -> read(commit.getJournal().get(i).getSnapshot(), shard, size, members))
        .toList();
  }

  private IntStream entries() {
    return IntStream.range(0, commit.getJournal().size())
        .filter(i -> commit.getJournal().get(i).getSnapshot() != Generations.NONE);
  }

  /** A lost snapshot leaves a hole in one map, and is not worth a failure. */
  private double[] read(int generation, int shard, int size, @Nullable Members members) {
    try {
      return members == null
          ? store.read(Kind.SNAPSHOT, generation, shard)
          : members.spread(store.read(Kind.SNAPSHOT, generation, members.sampleShard()), size);
    } catch (DamagedFileException e) {
      double[] unknown = new double[size];
      Arrays.fill(unknown, Double.NaN);
      return unknown;
    }
  }
}
