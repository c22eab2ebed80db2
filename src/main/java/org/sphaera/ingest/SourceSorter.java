package org.sphaera.ingest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.sphaera.astrometry.Healpix;
import org.sphaera.astrometry.Source;
import org.sphaera.file.Piles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.work.LongStep;
import org.sphaera.work.Threads;

/**
 * Orders a stream of sources along HEALPix's space-filling curve, and cuts it into equal shards.
 */
final class SourceSorter implements Consumer<Source> {
  /**
   * Sources are dealt to shards by cells of half a degree, and ordered inside by far finer ones.
   */
  private static final int COARSE = 7;

  private static final int FINE = 13;

  /** A small sky still gets this many shards, if each has a fair number of sources. */
  private static final int FEW_SHARDS = 8;

  private static final int FAIR_SOURCES = 100;

  /** A thread sorts so many shards at once, which are a pile. */
  private static final int SHARDS_PER_GROUP = 4;

  private final Store store;
  private final Piles<Source> unsorted = new Piles<>(Kind.PILED_SOURCE);
  private final long[] cellCounts = new long[Healpix.cells(COARSE)];
  private long count;

  SourceSorter(Store store) {
    this.store = store;
  }

  @Override
  public void accept(Source source) {
    unsorted.append(source);
    cellCounts[cell(COARSE, source)]++;
    count++;
  }

  long count() {
    return count;
  }

  /** Writes the shards from {@code firstShard} on, shows each to the visitor, and counts them. */
  int write(int firstShard, int largest, ObjIntConsumer<List<Source>> visitor) {
    return LongStep.of("Sorting the sources", 0, () -> 0, () -> sort(firstShard, largest, visitor));
  }

  private int sort(int firstShard, int largest, ObjIntConsumer<List<Source>> visitor) {
    long needed =
        Math.max((count + largest - 1) / largest, Math.min(FEW_SHARDS, count / FAIR_SOURCES));
    int shards = Math.toIntExact(needed > 1 ? needed + needed % 2 : needed);
    long[] rank = new long[cellCounts.length];
    for (int cell = 1; cell < rank.length; cell++) {
      rank[cell] = rank[cell - 1] + cellCounts[cell - 1];
    }
    Piles<Source> byGroup = new Piles<>(Kind.PILED_SOURCE);
    unsorted.forEach(
        source -> {
          int shard = (int) (rank[cell(COARSE, source)]++ * shards / count);
          byGroup.add(shard / SHARDS_PER_GROUP, source);
        });
    unsorted.close();
    int groups = (shards + SHARDS_PER_GROUP - 1) / SHARDS_PER_GROUP;
    Threads.map(
        groups,
        group -> writeGroup(byGroup, group, firstShard, shards),
        written -> written.forEach((shard, sources) -> visitor.accept(sources, shard)));
    byGroup.close();
    return shards;
  }

  /** Sorts and writes the shards of a group, and returns them by their numbers. */
  private Map<Integer, List<Source>> writeGroup(
      Piles<Source> byGroup, int group, int firstShard, int shards) {
    List<Source> members = byGroup.get(group);
    // In this order the sources have the ranks by which they were dealt.
    long rank = ((long) group * SHARDS_PER_GROUP * count + shards - 1) / shards;
    Map<Integer, List<Source>> written = new TreeMap<>();
    for (int shard = group * SHARDS_PER_GROUP;
        shard < Math.min(shards, (group + 1) * SHARDS_PER_GROUP);
        shard++) {
      written.put(firstShard + shard, new ArrayList<>());
    }
    for (Source source : alongTheCurve(COARSE, members)) {
      Objects.requireNonNull(written.get(firstShard + (int) (rank++ * shards / count))).add(source);
    }
    written.replaceAll((shard, sources) -> alongTheCurve(FINE, sources));
    written.forEach((shard, sources) -> store.write(Kind.SOURCES, Kind.DATA, shard, sources));
    return written;
  }

  /** Sorts numbers that hold cell and index: a comparator would keep the compiler for seconds. */
  private static List<Source> alongTheCurve(int level, List<Source> sources) {
    long[] keys = new long[sources.size()];
    Arrays.setAll(keys, i -> (long) cell(level, sources.get(i)) << Integer.SIZE | i);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToObj(key -> sources.get((int) key)).toList();
  }

  private static int cell(int level, Source source) {
    return Healpix.cell(level, source.reference().ra(), source.reference().dec());
  }
}
