package org.sphaera.weights;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sphaera.kernel.source.SourceBlock;

/**
 * One source's five parameters, down-weighting factors and excess noise, iterated until they agree.
 * The squared excess noise y solves Q(y) = sum w R^2 / (variance + y) = nu, or is 0 if Q(0) is
 * below nu already. One instance serves source after source; any one unit of angle will do.
 */
final class RobustFit {
  /** The median absolute value of a unit normal. */
  private static final double MEDIAN_DEVIATE = 0.6745;

  /** The correction that the fit found. */
  final double[] solution = new double[PARAMETERS];

  final double[] covariance = new double[SourceBlock.MATRIX];
  double[] residual = new double[0];
  private double[] weight = residual;

  private final double precision;
  private final int maxRounds;
  private final double[] rightHandSide = new double[PARAMETERS];
  private final double[] update = new double[PARAMETERS];
  private double[] factor = residual;
  private double excessVariance;
  private double dof;

  /** A fit that ends when nothing moves by more than this share of its uncertainty. */
  RobustFit(double precision, int maxRounds) {
    this.precision = precision;
    this.maxRounds = maxRounds;
  }

  /** Plain weighted least squares. Returns false if the parameters are undetermined. */
  boolean formal(SourceBlock source, double[] h, double[] variance) {
    int count = source.count();
    if (residual.length < count) {
      residual = new double[2 * count];
      weight = residual.clone();
      factor = residual.clone();
    }
    System.arraycopy(h, 0, residual, 0, count);
    Arrays.fill(solution, 0);
    Arrays.fill(factor, 0, count, 1);
    for (int i = 0; i < count; i++) {
      weight[i] = 1 / variance[i];
    }
    excessVariance = 0;

    return refit(source) < Double.POSITIVE_INFINITY;
  }

  /** The robust fit of a source seen for the first time, however poor its starting values. */
  boolean cold(SourceBlock source, double[] h, double[] variance) {
    if (!formal(source, h, variance)) {
      return false;
    }
    // Every eighth measurement gives the spread well enough, and sorts far sooner.
    int stride = source.count() > 400 ? 8 : 1;
    double[] sizes =
        IntStream.range(0, source.count() / stride)
            .mapToDouble(i -> Math.abs(residual[stride * i]))
            .sorted()
            .toArray();
    double spread = sizes[sizes.length / 2] / MEDIAN_DEVIATE;
    excessVariance = spread * spread;
    return iterate(source, variance);
  }

  /** The robust fit of a source that is near its solution, from its last excess noise. */
  boolean warm(SourceBlock source, double[] h, double[] variance, double excessNoise) {
    if (residual.length < source.count()) {
      formal(source, h, variance);
    }
    System.arraycopy(h, 0, residual, 0, source.count());
    Arrays.fill(solution, 0);
    excessVariance = excessNoise * excessNoise;
    return iterate(source, variance);
  }

  double excessNoise() {
    return Math.sqrt(excessVariance);
  }

  /** D = (Q(0) - nu) / sqrt(2 nu), or 0 without excess noise. Above 2 it is significant. */
  double significance(int count, double[] variance) {
    double unexcused = 0;
    for (int i = 0; excessVariance > 0 && i < count; i++) {
      unexcused += factor[i] * residual[i] * residual[i] / variance[i];
    }
    return excessVariance > 0 ? Math.max(0, (unexcused - dof) / Math.sqrt(2 * dof)) : 0;
  }

  /** The down-weighting factor w(z) of a measurement. */
  double factor(int i) {
    return factor[i];
  }

  boolean outlier(int i) {
    return factor[i] < Downweighting.OUTLIER;
  }

  private boolean iterate(SourceBlock source, double[] variance) {
    for (int round = 0; round < maxRounds; round++) {
      double change = reweigh(source.count(), variance);
      double move = refit(source);
      if (move == Double.POSITIVE_INFINITY) {
        return false;
      } else if (Math.max(change, move) < precision) {
        break;
      }
    }
    return true;
  }

  /** New factors, one step in y, and new weights. Returns the relative change of the variances. */
  private double reweigh(int count, double[] variance) {
    double q = 0;
    double slope = 0;

    int outliers = 0;
    for (int i = 0; i < count; i++) {
      double inverse = 1 / (variance[i] + excessVariance);
      double square = residual[i] * residual[i];
      factor[i] = Downweighting.factor(square * inverse);
      outliers += outlier(i) ? 1 : 0;
      q += factor[i] * square * inverse;
      slope += factor[i] * square * inverse * inverse;
    }
    double nu = count - outliers - PARAMETERS;
    double before = excessVariance;
    // Newton's method on 1 / Q, which is linear in y when the variances are equal.
    excessVariance = nu > 0 && q > 0 ? Math.max(0, before + (q / nu - 1) * q / slope) : 0;
    dof = nu;
    for (int i = 0; i < count; i++) {
      weight[i] = factor[i] / (variance[i] + excessVariance);
    }
    return q > 0 ? Math.abs(excessVariance - before) * slope / q : 0;
  }

  /** Returns how far the parameters moved in units of their errors; infinite if undetermined. */
  private double refit(SourceBlock source) {
    if (!source.invert(weight, covariance, 0)) {
      return Double.POSITIVE_INFINITY;
    }
    source.rightHandSide(weight, residual, rightHandSide);
    SourceBlock.solve(covariance, 0, rightHandSide, update);
    source.subtract(residual, update, residual);
    double gain = 0;
    for (int j = 0; j < PARAMETERS; j++) {
      solution[j] += update[j];
      gain += update[j] * rightHandSide[j];
    }
    return Math.sqrt(Math.abs(gain));
  }
}
