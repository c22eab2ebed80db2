package org.sphaera.driver.ingest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.sphaera.astrometry.Healpix;
import org.sphaera.astrometry.Source;
import org.sphaera.store.Kind;
import org.sphaera.store.Spill;
import org.sphaera.store.Store;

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

  private final Store store;
  private final Spill<Source> unsorted;
  private final long[] cellCounts = new long[Healpix.cells(COARSE)];
  private long count;

  SourceSorter(Store store) {
    this.store = store;
    unsorted = new Spill<>(store, "sources", Spill.SOURCES);
  }

  @Override
  public void accept(Source source) {
    unsorted.add(0, source);
    cellCounts[cell(COARSE, source)]++;
    count++;
  }

  long count() {
    return count;
  }

  /** Writes the shards from {@code firstShard} on, shows each to the visitor, and counts them. */
  int write(int firstShard, int largest, ObjIntConsumer<List<Source>> visitor) {
    long needed =
        Math.max((count + largest - 1) / largest, Math.min(FEW_SHARDS, count / FAIR_SOURCES));
    int shards = Math.toIntExact(needed > 1 ? needed + needed % 2 : needed);
    long[] rank = new long[cellCounts.length];
    for (int cell = 1; cell < rank.length; cell++) {
      rank[cell] = rank[cell - 1] + cellCounts[cell - 1];
    }
    Spill<Source> byShard = new Spill<>(store, "sources-by-shard", Spill.SOURCES);
    unsorted.forEach(
        0, source -> byShard.add((int) (rank[cell(COARSE, source)]++ * shards / count), source));
    for (int shard = 0; shard < shards; shard++) {
      List<Placed> placed = new ArrayList<>();
      byShard.forEach(shard, source -> placed.add(new Placed(cell(FINE, source), source)));
      List<Source> sources =
          placed.stream()
              .sorted(Comparator.comparingInt(Placed::cell))
              .map(Placed::source)
              .toList();
      store.write(Kind.SOURCES, Kind.DATA, firstShard + shard, sources);
      visitor.accept(sources, firstShard + shard);
    }
    return shards;
  }

  private record Placed(int cell, Source source) {}

  private static int cell(int level, Source source) {
    return Healpix.cell(level, source.reference().ra(), source.reference().dec());
  }
}
