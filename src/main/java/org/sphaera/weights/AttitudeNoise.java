package org.sphaera.weights;

import java.util.List;
import org.sphaera.statistics.BinSums;

/**
 * The attitude's excess noise in a bin of time. It is the least variance that leaves the clipped
 * mean square of the primary sources' normalised AL residuals no larger than clean data would give.
 * Each weight update takes one step of Newton's method towards it.
 */
public final class AttitudeNoise {
  /** Squared normalised residuals z^2 are clipped here, and a unit normal's then have this mean. */
  private static final double CLIP = 4;

  private static final double CLEAN_MEAN = 0.9205;

  // The sums of a bin: measurements; their clipped z^2; and over those that are not clipped, z^2
  // and z^2 over the variance.
  private static final int COUNT = 0;
  private static final int CLIPPED = 1;
  private static final int FREE = 2;
  private static final int SLOPE = 3;

  /** And over those that are clipped, the inverse variance. */
  private static final int INVERSE = 4;

  static final int SUMS = 5;

  /** Beyond this ratio of variances nearly all is clipped, and the mean tells no more. */
  private static final double LARGEST_RATIO = 1000;

  private AttitudeNoise() {}

  /** Adds a measurement to a bin's sums. */
  static void add(double residual, double inverseVariance, double[] sums) {
    double square = residual * residual * inverseVariance;
    sums[COUNT]++;
    if (square < CLIP) {
      sums[CLIPPED] += square;
      sums[FREE] += square;
      sums[SLOPE] += square * inverseVariance;
    } else {
      sums[CLIPPED] += CLIP;
      sums[INVERSE] += inverseVariance;
    }
  }

  /** A group's new variances in uas^2, from the old ones and the shards' parts in order. */
  public static double[] update(double[] variances, List<BinSums> parts) {
    double[] sums = BinSums.addUp(parts, SUMS);
    double[] updated = new double[variances.length];
    for (int bin = 0; bin < updated.length; bin++) {
      int at = SUMS * bin;
      double count = sums[at + COUNT];
      // The margin covers a few per cent of outliers, and the scatter of the mean.
      double allowed = CLEAN_MEAN * (1.1 + 4 / Math.sqrt(count));
      double mean = sums[at + CLIPPED] / count;
      if (sums[at + SLOPE] > 0 && (mean > allowed || variances[bin] > 0)) {
        // The step is exact if all measurements have one variance, which this then is.
        double typicalVariance = sums[at + FREE] / sums[at + SLOPE];
        double ifNormal = varianceRatio(mean) / varianceRatio(allowed);
        // A bin with one transit is far from normal, and its step would overshoot for ever. The
        // residuals that are not clipped tell the slope right here, so the shorter step is safe.
        double wanted = sums[at + FREE] + (allowed - mean) * count;
        double ifLinear = wanted > 0 ? sums[at + FREE] / wanted : ifNormal;
        double growth =
            mean > allowed ? Math.min(ifNormal, ifLinear) : Math.max(ifNormal, ifLinear);
        updated[bin] = Math.max(0, variances[bin] + (growth - 1) * typicalVariance);
      } else if (count > 0 && mean > allowed) {
        // All are clipped, so the variance is too small by the factor CLIP / allowed at least.
        updated[bin] = variances[bin] + (CLIP / allowed - 1) * count / sums[at + INVERSE];
      }
    }
    return updated;
  }

  /**
   * The variance of the normal residuals, in units of the assumed one, that have this clipped mean.
   */
  private static double varianceRatio(double clippedMean) {
    double low = 1 / LARGEST_RATIO;
    double high = LARGEST_RATIO;
    for (int halving = 0; halving < 40; halving++) {
      double middle = Math.sqrt(low * high);
      if (clippedMean(middle) < clippedMean) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The mean of min(CLIP, ratio z^2) for a unit normal z, by the series of the error function. */
  private static double clippedMean(double ratio) {
    double squared = CLIP / ratio;
    if (squared > 50) {
      return ratio;
    }
    // With a^2 = squared and phi the density: P(|z| < a) = 2 phi(a) (a + a^3 / 3 + a^5 / 15 + ...).
    double first = Math.sqrt(squared);
    double rest = 0;
    double term = first * squared / 3;
    for (int n = 5; term > 1e-15 * rest; n += 2) {
      rest += term;
      term *= squared / n;
    }
    double density = Math.sqrt(2 / Math.PI) * StrictMath.exp(-squared / 2);
    return ratio * density * rest + CLIP * (1 - density * (first + rest));
  }
}
