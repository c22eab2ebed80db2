package org.sphaera.epoch;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Healpix;

/**
 * Cuts the sky into shards of about equally many measurements, each a range of HEALPix cells.
 *
 * @param firstCell of each shard, rising from 0
 */
public record SkyShards(int[] firstCell) implements Serializable {
  /** Cells of a quarter of a degree. A shard is made of whole ones. */
  private static final int LEVEL = 8;

  /** Gaia measured a source about so often in five years. */
  private static final long MEASUREMENTS_PER_SOURCE = 700;

  /** A small sample still gets this many shards, if each has a hundred sources. */
  private static final int FEW_SHARDS = 8;

  public static int cell(EpochAstrometry source) {
    return Healpix.cell(LEVEL, source.ra(), source.dec());
  }

  /** Counts for every cell, all zero. */
  public static long[] noCounts() {
    return new long[Healpix.cells(LEVEL)];
  }

  /** The shards for so many measurements in each cell; none is empty. */
  public static SkyShards of(long[] counts, int shardSources) {
    long total = Arrays.stream(counts).sum();
    long sources = total / MEASUREMENTS_PER_SOURCE;
    long shards = Math.max(sources / shardSources + 1, Math.min(FEW_SHARDS, sources / 100));
    IntStream.Builder first = IntStream.builder().add(0);
    long before = 0;
    long current = 0;
    for (int cell = 0; cell < counts.length; cell++) {
      if (counts[cell] > 0 && before * shards / total > current) {
        current = before * shards / total;
        first.add(cell);
      }
      before += counts[cell];
    }
    return new SkyShards(first.build().toArray());
  }

  /** The cut that {@link #toStore} gave these numbers for. */
  public static SkyShards stored(double[] cells) {
    return new SkyShards(Arrays.stream(cells).mapToInt(cell -> (int) cell).toArray());
  }

  public double[] toStore() {
    return Arrays.stream(firstCell).asDoubleStream().toArray();
  }

  public int count() {
    return firstCell.length;
  }

  public int holding(EpochAstrometry source) {
    return holding(cell(source));
  }

  /** The shards of another cut that share a cell with one of these. */
  public int[] overlapping(int shard, SkyShards other) {
    int last = shard + 1 < count() ? other.holding(firstCell[shard + 1] - 1) : other.count() - 1;
    return IntStream.rangeClosed(other.holding(firstCell[shard]), last).toArray();
  }

  private int holding(int cell) {
    int found = Arrays.binarySearch(firstCell, cell);
    return found >= 0 ? found : -found - 2;
  }
}
