package org.sphaera.statistics;

import static org.sphaera.mission.TimeBins.BINS_PER_GROUP;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;
import org.sphaera.mission.TimeBins;

/**
 * One shard's sums for the time bins that it touched in one group.
 *
 * @param bins numbered within the group
 * @param sums equally many for each
 */
public record BinSums(int[] bins, double[] sums) implements Serializable {

  /** The sum of some shards' parts for one group, in their order. */
  public static BinSums of(List<BinSums> parts) {
    int[] bins =
        parts.stream().flatMapToInt(part -> Arrays.stream(part.bins)).distinct().sorted().toArray();
    int width =
        parts.stream()
            .mapToInt(part -> part.sums.length / Math.max(1, part.bins.length))
            .max()
            .orElse(0);
    double[] all = addUp(parts, width);
    return new BinSums(
        bins,
        Arrays.stream(bins)
            .boxed()
            .flatMapToDouble(bin -> Arrays.stream(all, width * bin, width * (bin + 1)))
            .toArray());
  }

  /** The sums of all bins of a group, from the shards' parts in order. */
  public static double[] addUp(List<BinSums> parts, int width) {
    double[] total = new double[width * BINS_PER_GROUP];
    for (BinSums part : parts) {
      for (int n = 0; n < part.bins.length; n++) {
        Sums.add(part.sums, width * n, total, width * part.bins[n], width);
      }
    }
    return total;
  }

  /** Gathers a shard's sums. */
  public static final class Accumulator {
    private final TimeBins grid;
    private final int width;
    private final double[][] byBin;

    public Accumulator(TimeBins grid, int width) {
      this.grid = grid;
      this.width = width;
      byBin = new double[grid.bins()][];
    }

    /** The sums of a bin, to add to. */
    public double[] of(int bin) {
      if (byBin[bin] == null) {
        byBin[bin] = new double[width];
      }
      return byBin[bin];
    }

    /** Hands over a part for each group that was touched, or for every group. */
    public void forEachGroup(boolean everyGroup, ObjIntConsumer<BinSums> toGroup) {
      for (int group = 0; group < grid.groups(); group++) {
        int first = group * BINS_PER_GROUP;
        int[] touched =
            IntStream.range(0, Math.min(BINS_PER_GROUP, byBin.length - first))
                .filter(bin -> byBin[first + bin] != null)
                .toArray();
        double[] sums = new double[width * touched.length];
        for (int n = 0; n < touched.length; n++) {
          System.arraycopy(byBin[first + touched[n]], 0, sums, width * n, width);
        }
        if (everyGroup || touched.length > 0) {
          toGroup.accept(new BinSums(touched, sums), group);
        }
      }
    }
  }
}
