package org.sphaera.weights;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;

/** The weights that a new cycle starts from. */
public final class InheritedWeights {
  /** A new centroid moves a time by microseconds, and no image is back on a CCD this soon. */
  private static final long SAME_TIME = Tcb.SECOND;

  private InheritedWeights() {}

  /**
   * Each source keeps its excess noise and its rank. A measurement that was there before, on the
   * same CCD and at the same time, stays an outlier if it was one, and keeps its weight in
   * proportion to its formal weight. So doubling every error doubles the formal errors.
   *
   * @param old the shard's weights in the previous cycle; null for a shard of new sources
   * @param before each source's measurements in the previous cycle
   */
  public static ShardWeights of(
      @Nullable ShardWeights old, Observations[] before, Observations[] sources) {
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
    int firstBefore = 0;
    int now = 0;
    for (int source = 0; source < count; source++) {
      double excess = weights.excessNoiseUas()[source];
      int[] same = matches(before[source], sources[source]);
      for (int i = 0; i < same.length; i++, now++) {
        double error = sources[source].errorUas[i];
        if (old != null && same[i] >= 0) {
          double ratio = before[source].errorUas[same[i]] / error;
          weights.weight()[now] = (float) (old.weight()[firstBefore + same[i]] * ratio * ratio);
          weights.outliers().set(now, old.outliers().get(firstBefore + same[i]));
        } else {
          weights.weight()[now] = (float) (1 / (error * error + excess * excess));
        }
      }
      firstBefore += before[source].count;
    }
    return weights;
  }

  /** For each new measurement, its number among the old ones, or -1. Both are in order of time. */
  private static int[] matches(Observations before, Observations now) {
    int[] same = new int[now.count];
    Arrays.fill(same, -1);
    int from = 0;
    for (int i = 0; i < now.count; i++) {
      while (from < before.count && before.time[from] < now.time[i] - SAME_TIME) {
        from++;
      }
      for (int j = from; j < before.count && before.time[j] <= now.time[i] + SAME_TIME; j++) {
        if (((before.detector[j] ^ now.detector[i]) & Detector.LINE_MASK) == 0) {
          same[i] = j;
        }
      }
    }
    return same;
  }
}
