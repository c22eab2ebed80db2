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
    float[] weight = new float[sources.stream().mapToInt(one -> one.weight.length).sum()];
    BitSet outliers = new BitSet();
    BitSet primary = new BitSet();
    for (int source = 0, first = 0; source < sources.size(); source++) {
      ShardWeights one = sources.get(source);
      System.arraycopy(one.weight, 0, weight, first, one.weight.length);
      for (int outlier : one.outliers.stream().toArray()) {
        outliers.set(first + outlier);
      }
      primary.set(source, one.primary.get(0));
      first += one.weight.length;
    }
    return new ShardWeights(
        weight,
        outliers,
        primary,
        sources.stream().mapToDouble(one -> one.excessNoiseUas[0]).toArray(),
        sources.stream().mapToDouble(one -> one.significance[0]).toArray(),
        sources.stream().mapToInt(one -> one.demotions[0]).toArray());
  }
}
