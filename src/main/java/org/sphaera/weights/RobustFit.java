package org.sphaera.weights;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.source.GroupedEquations;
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

  /** Of each measurement: its residual, its factor w(z), and 1 / (variance + y). */
  double[] residual = new double[0];

  double[] factor = residual;
  double[] inverse = residual;

  /** What the {@link TransitNoise} leaves of each measurement's weight. */
  double[] share = residual;

  private final double precision;
  private final int maxRounds;
  private final double[] rightHandSide = new double[PARAMETERS];
  private final double[] update = new double[PARAMETERS];

  // Of each group of measurements: its weight, and its weighted mean residual or its shift.
  private double[] groupWeight = residual;
  private double[] groupValue = residual;

  /** The whole correction, which {@link #warm} does not begin anew. */
  private final double[] total = new double[PARAMETERS];

  /** Columns after the five, for equations with a row for every measurement. */
  FurtherTerms terms = FurtherTerms.NONE;

  private @Nullable SourcePrior prior;
  private double[] start = new double[PARAMETERS];
  private double excessVariance;
  private double dof;

  /** A fit that ends when nothing moves by more than this share of its uncertainty. */
  RobustFit(double precision, int maxRounds) {
    this.precision = precision;
    this.maxRounds = maxRounds;
  }

  /** Has the next fits begin at this x, and lean on a prior unless that is null. */
  void startAt(double[] x, @Nullable SourcePrior support) {
    start = x;
    prior = support;
  }

  /** How far the measurements just fitted disagree with a prior; see {@link SourcePrior#chi2}. */
  double chi2Against(SourcePrior other, GroupedEquations equations) {
    average(equations);
    equations.rows().rightHandSide(groupWeight, groupValue, rightHandSide);
    return other.chi2(equations.rows().normals(groupWeight), rightHandSide, Sums.of(start, total));
  }

  /** Plain weighted least squares. Returns false if the parameters are undetermined. */
  boolean formal(GroupedEquations equations, double[] variance) {
    begin(equations);
    Arrays.fill(factor, 0, equations.count(), 1);
    setExcessVariance(0, variance, equations.count());
    return refit(equations) < Double.POSITIVE_INFINITY;
  }

  /** The robust fit of a source seen for the first time, however poor its starting values. */
  boolean cold(GroupedEquations equations, double[] variance) {
    if (!formal(equations, variance)) {
      return false;
    }
    // Every eighth measurement gives the spread well enough, and sorts far sooner.
    int count = equations.count();
    int stride = count > 400 ? 8 : 1;
    double[] sizes = new double[count / stride];
    Arrays.setAll(sizes, i -> Math.abs(residual[stride * i]));
    Arrays.sort(sizes);
    double spread = count == 0 ? 0 : sizes[sizes.length / 2] / MEDIAN_DEVIATE;
    setExcessVariance(spread * spread, variance, count);
    return iterate(equations, variance);
  }

  /**
   * The robust fit of a source from its last weights, which begin at {@code first}, and its last
   * excess noise. The {@link #solution} is then its move from the fit under those weights.
   */
  boolean warm(
      GroupedEquations equations,
      double[] variance,
      float[] weights,
      int first,
      double excessNoise) {
    begin(equations);
    int count = equations.count();
    for (int i = 0; i < count; i++) {
      factor[i] = 1;
      inverse[i] = weights[first + i];
    }
    refit(equations);
    Arrays.fill(solution, 0);
    setExcessVariance(excessNoise * excessNoise, variance, count);
    return iterate(equations, variance);
  }

  /** Goes on from a robust fit, with the noise that these transits share. Returns that noise. */
  double shareNoise(GroupedEquations equations, int[] transits) {
    TransitNoise noise = new TransitNoise(transits);
    for (int round = 0;
        round < maxRounds && noise.update(this, PARAMETERS + terms.free()) > precision;
        round++) {
      refit(equations);
    }
    return noise.rms();
  }

  /** A measurement's whole weight. */
  double weight(int i) {
    return factor[i] * inverse[i] * share[i];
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

  boolean outlier(int i) {
    return factor[i] < Downweighting.OUTLIER;
  }

  private void begin(GroupedEquations equations) {
    int count = equations.count();
    if (residual.length < count) {
      residual = new double[2 * count];
      factor = residual.clone();
      inverse = residual.clone();
      share = residual.clone();
      groupWeight = residual.clone();
      groupValue = residual.clone();
    }
    System.arraycopy(equations.h(), 0, residual, 0, count);
    Arrays.fill(share, 0, count, 1);
    Arrays.fill(solution, 0);
    Arrays.fill(total, 0);
  }

  private void setExcessVariance(double y, double[] variance, int count) {
    excessVariance = y;
    double[] out = inverse;
    for (int i = 0; i < count; i++) {
      out[i] = 1 / (variance[i] + y);
    }
  }

  private boolean iterate(GroupedEquations equations, double[] variance) {
    for (int round = 0; round < maxRounds; round++) {
      double change = reweigh(equations.count(), variance);
      double move = refit(equations);
      if (move == Double.POSITIVE_INFINITY) {
        return false;
      } else if (Math.max(change, move) < precision) {
        break;
      }
    }
    return true;
  }

  /** New factors, and one step in y. Returns the relative change of the variances. */
  private double reweigh(int count, double[] variance) {
    double q = 0;
    double slope = 0;
    int outliers = 0;
    for (int i = 0; i < count; i++) {
      double square = residual[i] * residual[i] * inverse[i];
      double w = Downweighting.factor(square);
      factor[i] = w;
      outliers += w < Downweighting.OUTLIER ? 1 : 0;
      q += w * square;
      slope += w * square * inverse[i];
    }
    dof = count - outliers - PARAMETERS - terms.free();
    double before = excessVariance;
    // Newton's method on 1 / Q, which is linear in y when the variances are equal.
    double next = dof > 0 && q > 0 ? Math.max(0, before + (q / dof - 1) * q / slope) : 0;
    if (next != before) {
      setExcessVariance(next, variance, count);
    }
    return q > 0 ? Math.abs(next - before) * slope / q : 0;
  }

  /** Sets each group's weight and mean residual. */
  private void average(GroupedEquations equations) {
    SourceBlock rows = equations.rows();
    int[] end = equations.end();
    for (int group = 0, i = 0; group < rows.count(); group++) {
      double weight = 0;
      double sum = 0;
      do {
        double w = weight(i);
        weight += w;
        sum += w * residual[i];
      } while (++i != end[group]);
      groupWeight[group] = weight;
      groupValue[group] = weight > 0 ? sum / weight : 0;
    }
  }

  /** Returns how far the parameters moved in units of their errors; infinite if undetermined. */
  private double refit(GroupedEquations equations) {
    SourceBlock rows = equations.rows();
    int[] end = equations.end();
    average(equations);
    if (!rows.invert(groupWeight, prior, covariance, 0)) {
      return Double.POSITIVE_INFINITY;
    }
    rows.rightHandSide(groupWeight, groupValue, rightHandSide);
    if (prior != null) {
      prior.addResidual(Sums.of(start, total), 0, rightHandSide);
    }
    SourceBlock.solve(covariance, 0, rightHandSide, update);
    Arrays.fill(groupValue, 0, rows.count(), 0);
    rows.subtract(groupValue, update, groupValue);
    for (int group = 0, i = 0; group < rows.count(); group++) {
      double shift = groupValue[group];
      do {
        residual[i] += shift;
      } while (++i != end[group]);
    }
    double gain = 0;
    for (int j = 0; j < PARAMETERS; j++) {
      solution[j] += update[j];
      total[j] += update[j];
      gain += update[j] * rightHandSide[j];
    }
    return Math.sqrt(
        Math.abs(gain) + Math.abs(terms.refit(rows, groupWeight, covariance, residual, solution)));
  }
}
