package org.sphaera.weights;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Tcb;
import org.sphaera.kernel.source.GroupedEquations;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.numeric.Columns;

/**
 * Chooses the motion that a source needs, by F-tests on the mean residual of each transit. The
 * scatter is taken from those means themselves, so an error that a transit's CCDs share raises no
 * false alarm.
 */
public final class MotionChoice {
  /** The chance that each of the two tests picks a single star. */
  private static final double FALSE_ALARM = 1e-4;

  /** A transit's CCDs are passed within a minute. */
  private static final long TRANSIT = 120 * Tcb.SECOND;

  private MotionChoice() {}

  /** The simplest motion that the residuals of the five-parameter fit allow. */
  public static Motion choose(EpochAstrometry data, double epoch, EpochFit linear) {
    SourceBlock all = EpochFit.partials(data, epoch);
    long[] times = data.time();
    double[][] columns = {
      all.east(), all.north(), all.parallaxFactor(), all.years(), linear.residualUas()
    };
    double[][] means = new double[columns.length][times.length];
    double[] weight = new double[times.length];
    int count = 0;
    long start = 0;
    for (int i :
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingLong(i -> times[i]))
            .toList()) {
      if (linear.factor()[i] < Downweighting.OUTLIER) {
        continue;
      } else if (count == 0 || times[i] - start > TRANSIT) {
        start = times[i];
        count++;
      }
      weight[count - 1] += linear.weight()[i];
      for (int k = 0; k < columns.length; k++) {
        means[k][count - 1] +=
            linear.weight()[i] / weight[count - 1] * (columns[k][i] - means[k][count - 1]);
      }
    }
    GroupedEquations transits =
        GroupedEquations.ungrouped(
            new SourceBlock(count, means[0], means[1], means[2], means[3]), means[4]);
    double[] variance =
        variances(transits, Arrays.stream(weight, 0, count).map(w -> 1 / w).toArray());
    double accelerated = chi2(transits, variance, Motion.ACCELERATION);
    if (chance(accelerated, chi2(transits, variance, Motion.JERK), count - 9) < FALSE_ALARM) {
      return Motion.JERK;
    }
    return chance(chi2(transits, variance, Motion.LINEAR), accelerated, count - 7) < FALSE_ALARM
        ? Motion.ACCELERATION
        : Motion.LINEAR;
  }

  /**
   * The transits' own variances, and what the richest model leaves beyond them, which all get
   * alike.
   */
  private static double[] variances(GroupedEquations transits, double[] own) {
    double excess = chi2(transits, own, Motion.JERK) - (own.length - 9);
    double shared =
        excess > 0 ? excess / Arrays.stream(own).map(variance -> 1 / variance).sum() : 0;
    return Arrays.stream(own).map(variance -> variance + shared).toArray();
  }

  /** NaN if the transits do not determine the model. */
  private static double chi2(GroupedEquations transits, double[] variance, Motion motion) {
    RobustFit fit = new RobustFit(0, 0);
    List<double[]> columns = EpochFit.columns(transits.rows(), motion);
    fit.terms = new FurtherTerms(columns, new double[columns.size()]);
    return fit.formal(transits, variance)
        ? Columns.weightedDot(fit.inverse, fit.residual, fit.residual, variance.length)
        : Double.NaN;
  }

  /**
   * That two more terms gain so much by chance: the tail of F(2, dof), but no less than that of the
   * chi-square, so that the gain must also stand out against the stated errors.
   */
  private static double chance(double before, double after, int dof) {
    return dof < 1
        ? 1
        : Math.max(StrictMath.pow(after / before, dof / 2.0), StrictMath.exp((after - before) / 2));
  }
}
