package org.sphaera.weights;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;

/**
 * The noise that a transit's CCDs share, as from an orbit or a shaking attitude. A source's
 * parameters see only each transit's mean, whose weight is the sum W of its CCDs'. A further
 * variance y of that mean is therefore the same as dividing all of their weights by 1 + y W.
 *
 * <p>The chi-square of the means sets y. Chance alone raises it half of the time, so an excess of
 * under one standard deviation is ignored, and only one of two counts in full. The ramp between
 * those keeps the weights a continuous function of the residuals. A fit with a curved path expects
 * an excess, and counts any.
 */
final class TransitNoise {
  /** For each measurement, the number of its transit; -1 across scan. */
  private final int[] transit;

  private final double[] weight;
  private final double[] mean;

  /** The chi-square that y is to leave; NaN before the first look. */
  private double target = Double.NaN;

  private double variance;
  private double perTransit;

  TransitNoise(int[] transit) {
    this.transit = transit;
    weight = new double[Arrays.stream(transit).max().orElse(-1) + 1];
    mean = new double[weight.length];
  }

  /** Numbers the AL measurements that follow each other within so many ns in one field. */
  static int[] transits(Observations observations, long longest) {
    int[] transit = new int[observations.count];
    for (int i = 0, number = -1, first = -1; i < transit.length; i++) {
      int detector = observations.detector[i];
      if (!Detector.acrossScan(detector)
          && (first < 0
              || observations.time[i] - observations.time[first] > longest
              || Detector.field(detector) != Detector.field(observations.detector[first]))) {
        first = i;
        number++;
      }
      transit[i] = Detector.acrossScan(detector) ? -1 : number;
    }
    return transit;
  }

  /** Likewise for times in any order. */
  static int[] transits(long[] times, long longest) {
    int[] transit = new int[times.length];
    int number = -1;
    long start = 0;
    for (int i :
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingLong(i -> times[i]))
            .toList()) {
      if (number < 0 || times[i] - start > longest) {
        start = times[i];
        number++;
      }
      transit[i] = number;
    }
    return transit;
  }

  /**
   * Takes a step of Newton's method in y, given the fit's residuals, and sets each measurement's
   * share of its weight. Returns the relative change of the means' variances.
   */
  double update(RobustFit fit, int unknowns) {
    Arrays.fill(weight, 0);
    Arrays.fill(mean, 0);
    int good = 0;
    for (int i = 0; i < transit.length; i++) {
      if (transit[i] >= 0 && !fit.outlier(i)) {
        // Down-weighting would clip the very transits that show the noise.
        weight[transit[i]] += fit.inverse[i];
        mean[transit[i]] += fit.inverse[i] * fit.residual[i];
        good++;
      }
    }
    double chi2 = 0;
    double slope = 0;
    int count = 0;
    for (int t = 0; t < weight.length; t++) {
      if (weight[t] > 0) {
        double inverse = weight[t] / (1 + variance * weight[t]);
        double square = mean[t] * mean[t] / (weight[t] * weight[t]) * inverse;
        chi2 += square;
        slope += square * inverse;
        count++;
      }
    }
    double dof = count - unknowns;
    if (Double.isNaN(target)) {
      double ramp = dof > 0 ? Math.max(0, Math.min(1, (chi2 - dof) / Math.sqrt(2 * dof) - 1)) : 0;
      ramp = unknowns > Astrometry.PARAMETERS && dof > 0 && chi2 > dof ? 1 : ramp;
      target = chi2 - ramp * (chi2 - dof);
      perTransit = (double) good / count;
      if (ramp == 0) {
        return 0;
      }
    }
    double before = variance;
    variance = Math.max(0, variance + (chi2 / target - 1) * chi2 / slope);
    for (int i = 0; i < transit.length; i++) {
      fit.share[i] = transit[i] < 0 ? 1 : 1 / (1 + variance * weight[transit[i]]);
    }
    return Math.abs(variance - before) * slope / chi2;
  }

  /**
   * The RMS of the shared noise. The excess noise of n CCDs has already put an n-th of it into
   * their mean.
   */
  double rms() {
    return Math.sqrt(perTransit > 1 ? variance * perTransit / (perTransit - 1) : variance);
  }
}
