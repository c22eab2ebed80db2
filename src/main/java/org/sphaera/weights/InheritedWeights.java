package org.sphaera.weights;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.ShardWeights;
import org.sphaera.mission.Observations;

/** The weights that a new cycle starts from. */
public final class InheritedWeights {
  private InheritedWeights() {}

  /**
   * Each source keeps its excess noise and its rank. If it has as many measurements as before, they
   * are taken to be the same ones, reprocessed, and keep their weights too.
   *
   * @param old the shard's weights in the previous cycle; null for a shard of new sources
   */
  public static ShardWeights of(
      @Nullable ShardWeights old, int[] countsBefore, Observations[] sources) {
    int count = sources.length;
    BitSet everyone = new BitSet();
    everyone.set(0, count);
    ShardWeights weights =
        new ShardWeights(
            new float[Arrays.stream(sources).mapToInt(source -> source.count).sum()],
            new BitSet(),
            old == null ? everyone : old.primary(),
            old == null ? new double[count] : old.excessNoiseUas(),
            old == null ? new double[count] : old.significance(),
            new int[count]);
    int before = 0;
    int now = 0;
    for (int source = 0; source < count; source++) {
      double excess = weights.excessNoiseUas()[source];
      for (int i = 0; i < sources[source].count; i++, now++) {
        if (old != null && countsBefore[source] == sources[source].count) {
          weights.weight()[now] = old.weight()[before + i];
          weights.outliers().set(now, old.outliers().get(before + i));
        } else {
          double error = sources[source].errorUas[i];
          weights.weight()[now] = (float) (1 / (error * error + excess * excess));
        }
      }
      before += countsBefore[source];
    }
    return weights;
  }
}
