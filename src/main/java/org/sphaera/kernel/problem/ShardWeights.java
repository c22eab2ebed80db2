package org.sphaera.kernel.problem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The robust weights of a shard. Measurements are numbered through the shard, source by source.
 *
 * @param weight of each measurement, 1 / uas^2
 * @param outliers the measurements whose down-weighting factor is below 0.2
 * @param primary the sources that may have a say in the instrument
 * @param excessNoiseUas of each source
 * @param significance of each source's excess noise
 * @param demotions how often each source has lost its place as a primary
 */
public record ShardWeights(
    float[] weight,
    BitSet outliers,
    BitSet primary,
    double[] excessNoiseUas,
    double[] significance,
    int[] demotions) {

  /** The weights of a source that has no measurements yet. */
  public static ShardWeights ofNewSource(double excessNoiseUas) {
    return new ShardWeights(
        new float[0],
        new BitSet(),
        BitSet.valueOf(new long[] {1}),
        new double[] {excessNoiseUas},
        new double[1],
        new int[1]);
  }

  /** The weights of one source, whose measurements begin at {@code first}. */
  public ShardWeights ofSource(int source, int first, int count) {
    return new ShardWeights(
        Arrays.copyOfRange(weight, first, first + count),
        outliers.get(first, first + count),
        primary.get(source, source + 1),
        new double[] {excessNoiseUas[source]},
        new double[] {significance[source]},
        new int[] {demotions[source]});
  }

  /** The weights of single sources, one after another. */
  public static ShardWeights joined(List<ShardWeights> sources) {
    int count = sources.size();
    ShardWeights all =
        new ShardWeights(
            new float[sources.stream().mapToInt(one -> one.weight.length).sum()],
            new BitSet(),
            new BitSet(),
            new double[count],
            new double[count],
            new int[count]);
    for (int source = 0, first = 0; source < count; source++) {
      all.put(source, first, sources.get(source));
      first += sources.get(source).weight.length;
    }
    return all;
  }

  /** Overwrites the weights of one source, whose measurements begin at {@code first}. */
  public void put(int source, int first, ShardWeights one) {
    System.arraycopy(one.weight, 0, weight, first, one.weight.length);
    outliers.clear(first, first + one.weight.length);
    one.outliers.stream().forEach(outlier -> outliers.set(first + outlier));
    primary.set(source, one.primary.get(0));
    excessNoiseUas[source] = one.excessNoiseUas[0];
    significance[source] = one.significance[0];
    demotions[source] = one.demotions[0];
  }
}
