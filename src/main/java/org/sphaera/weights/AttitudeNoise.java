package org.sphaera.weights;

import java.io.Serializable;
import java.util.List;
import org.sphaera.mission.Interval;
import org.sphaera.mission.KnotGrid;

/**
 * The time bins of the attitude's excess noise, in groups that are updated in parallel.
 *
 * <p>A bin's variance is raised until the clipped mean square of the primary sources' normalised AL
 * residuals is no more than clean data would give. Each weight update takes one step that way.
 *
 * @param first the number of bin 0; bins lie at multiples of their length, as knots do
 * @param length ns
 */
public record AttitudeNoise(long first, long length, int bins) {
  public static final int BINS_PER_GROUP = 4096;

  /** Squared normalised residuals are clipped here, and a unit normal's then have this mean. */
  private static final double CLIP = 4;

  private static final double CLEAN_MEAN = 0.9205;

  /** Sums a bin: measurements, their clipped squares, and their inverse variances. */
  static final int SUMS = 3;

  /** One shard's sums for the bins of one group that it touched, numbered within the group. */
  public record BinSums(int[] bins, double[] sums) implements Serializable {}

  public static AttitudeNoise of(KnotGrid knots, Interval span, double knotsPerBin) {
    long length = Math.round(knotsPerBin * (double) knots.spacing());
    long first = Math.floorDiv(span.start(), length);
    return new AttitudeNoise(first, length, (int) (Math.floorDiv(span.end(), length) - first) + 1);
  }

  public int groups() {
    return (bins + BINS_PER_GROUP - 1) / BINS_PER_GROUP;
  }

  public int bin(long time) {
    return (int) ((time - start(0)) / length);
  }

  public long start(int bin) {
    return (first + bin) * length;
  }

  /** Adds a measurement to the sums at {@code at}. */
  static void add(double residual, double variance, double[] sums, int at) {
    sums[at]++;
    sums[at + 1] += Math.min(CLIP, residual * residual / variance);
    sums[at + 2] += 1 / variance;
  }

  /** A group's new variances in uas^2, from the old ones and the shards' parts in order. */
  public static double[] update(double[] variances, List<BinSums> parts) {
    double[] sums = new double[SUMS * variances.length];
    for (BinSums part : parts) {
      for (int i = 0; i < part.sums.length; i++) {
        sums[SUMS * part.bins[i / SUMS] + i % SUMS] += part.sums[i];
      }
    }
    double[] updated = new double[variances.length];
    for (int bin = 0; bin < updated.length; bin++) {
      double count = sums[SUMS * bin];
      if (count > 0) {
        // The margin covers a few per cent of outliers, and the scatter of the mean.
        double allowed = CLEAN_MEAN * (1.1 + 4 / Math.sqrt(count));
        double excess = sums[SUMS * bin + 1] / count / allowed - 1;
        updated[bin] = Math.max(0, variances[bin] + excess * count / sums[SUMS * bin + 2]);
      }
    }
    return updated;
  }
}
