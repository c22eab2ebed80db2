package org.sphaera.weights;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.GroupedEquations;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.kernel.source.SourceResiduals;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.TimeBins;
import org.sphaera.statistics.AttitudeVariance;
import org.sphaera.statistics.BinSums;

/** The weight update of one shard. It leaves the solution as it is: the next pass moves that. */
public final class ShardReweighting {
  /** A source's fit ends within this share of its errors, well below any weights.tolerance. */
  private static final double PRECISION = 1e-3;

  /** Most sources take two or three rounds. One that takes more goes on in the next update. */
  private static final int MAX_ROUNDS = 30;

  private final boolean robust;
  private final Shard shard;
  private final TimeBins bins;
  private final long longestTransit;
  private final AttitudeVariance attitudeVariance;
  private final PrimarySelection selection;
  private final @Nullable ShardWeights before;
  private final ShardWeights after;
  private final RobustFit fit = new RobustFit(PRECISION, MAX_ROUNDS);
  private final WeightSums sums = new WeightSums();
  private final BinSums.Accumulator binSums;
  private double[] variance = new double[0];
  private double[] moves = new double[0];

  /** The number of the present source's first measurement within the shard. */
  private int first;

  /** {@code before} is null while the weights are still the formal ones. */
  public ShardReweighting(
      Shard shard,
      int measurements,
      @Nullable ShardWeights before,
      PrimarySelection selection,
      Problem problem,
      AttitudeVariance attitudeVariance,
      boolean robust) {
    this.robust = robust;
    this.shard = shard;
    this.before = before;
    this.selection = selection;
    bins = problem.noiseBins();
    longestTransit = problem.longestTransit();
    this.attitudeVariance = attitudeVariance;
    binSums = new BinSums.Accumulator(bins, AttitudeNoise.SUMS);
    int sources = shard.size();
    after =
        new ShardWeights(
            new float[measurements],
            new BitSet(),
            new BitSet(),
            new double[sources],
            new double[sources],
            before == null ? new int[sources] : before.demotions().clone());
  }

  /**
   * Has {@link #run} also fill the array returned with each source's move to its fit under the new
   * weights.
   */
  public double[] withMoves() {
    moves = new double[PARAMETERS * shard.size()];
    return moves;
  }

  /** The new weights. */
  public ShardWeights run(SourceResiduals residuals, Shard.Measurements measurements) {
    measurements.forEach((source, observations) -> visit(source, observations, residuals));
    return after;
  }

  /** Weighs the next source, for those who have more to do with each. */
  public void visit(int source, Observations observations, SourceResiduals residuals) {
    if (robust) {
      weigh(source, observations, residuals);
    } else {
      screen(source, observations, residuals);
    }
    first += observations.count;
  }

  /** The new weights of the sources visited so far. */
  public ShardWeights weights() {
    return after;
  }

  /** What the update did, once it has run. */
  public WeightSums sums() {
    return sums;
  }

  /** The sums for the attitude's excess noise. */
  public BinSums.Accumulator binSums() {
    return binSums;
  }

  /** Keeps the weights, and lets a source be primary unless it disagrees with its prior. */
  private void screen(int source, Observations observations, SourceResiduals residuals) {
    setVariances(observations);
    for (int i = 0; i < observations.count; i++) {
      double error = observations.errorUas[i];
      after.weight()[first + i] =
          before != null
              ? before.weight()[first + i]
              : (float) (1 / (error * error + shard.archiveVariance(source)));
      after.outliers().set(first + i, before != null && before.outliers().get(first + i));
      variance[i] = 1.0 / after.weight()[first + i];
    }
    after.excessNoiseUas()[source] = before == null ? 0 : before.excessNoiseUas()[source];
    after.significance()[source] = before == null ? 0 : before.significance()[source];
    sums.addWeights(1, 1, 1);
    sums.addMeasurements(observations.count, 0);
    GroupedEquations equations = residuals.of(source, observations);
    fit.startAt(residuals.correction(source), shard.prior(source));
    boolean wanted =
        shard.prior(source) != null
            || (moves.length > 0
                && Quality.visibilityPeriods(observations.time, observations.count, i -> true)
                    >= SourceFactors.MIN_VISIBILITY_PERIODS);
    if (wanted && fit.formal(equations, variance)) {
      keepMove(source);
      select(source, agreesWithPrior(source, equations));
    } else {
      after.primary().set(source, before == null || before.primary().get(source));
    }
  }

  private void keepMove(int source) {
    if (moves.length > 0) {
      System.arraycopy(fit.solution, 0, moves, PARAMETERS * source, PARAMETERS);
    }
  }

  private boolean agreesWithPrior(int source, GroupedEquations equations) {
    SourcePrior prior = shard.prior(source);
    if (prior == null) {
      return true;
    }
    double chi2 = fit.chi2Against(prior, equations);
    sums.addPrior(chi2);
    return chi2 <= selection.conflict()
        && after.demotions()[source] < PrimarySelection.MAX_DEMOTIONS;
  }

  private boolean fit(int source, GroupedEquations equations) {
    return before == null
        ? fit.cold(equations, variance)
        : fit.warm(equations, variance, before.weight(), first, before.excessNoiseUas()[source]);
  }

  private void weigh(int source, Observations observations, SourceResiduals residuals) {
    GroupedEquations equations = residuals.of(source, observations);
    int count = observations.count;
    double formalError = setVariances(observations);
    // A source's weights come from its own measurements, and lean on a prior only if they must.
    fit.startAt(residuals.correction(source), null);
    boolean fitted = fit(source, equations);
    boolean determined =
        fitted
            && Quality.visibilityPeriods(observations.time, count, i -> !fit.outlier(i))
                >= SourceFactors.MIN_VISIBILITY_PERIODS;
    if (!determined && shard.prior(source) != null && count > 0) {
      fit.startAt(residuals.correction(source), shard.prior(source));
      fitted = fit(source, equations);
      determined = fitted;
    }
    // The excess noise and its significance are those of independent CCDs, as the archive's are.
    double significance = determined ? fit.significance(count, variance) : 0;
    if (determined && !selection.level().provisional()) {
      fit.shareNoise(equations, TransitNoise.transits(observations, longestTransit));
    }
    int outliers =
        setWeights(source, observations, fitted, selection.level().leastExcess() * formalError);
    sums.addMeasurements(count, outliers);
    if (!determined) {
      select(source, false);
      return;
    }
    keepMove(source);
    after.excessNoiseUas()[source] = fit.excessNoise();
    after.significance()[source] = significance;
    double excess = fit.excessNoise() / formalError;
    sums.addSource(excess, fit.solution[PARALLAX], fit.covariance[(PARAMETERS + 1) * PARALLAX]);
    select(
        source,
        agreesWithPrior(source, equations)
            && selection.admits(excess, (double) outliers / count, after.demotions()[source]));
    // At the first update no source can be told to be primary, so those that fit well stand in.
    if (selection.level().provisional()
        ? excess <= selection.limit()
        : after.primary().get(source)) {
      addToBins(observations);
    }
  }

  /** Returns the number of outliers. */
  private int setWeights(
      int source, Observations observations, boolean fitted, double leastExcess) {
    boolean evened = fitted && leastExcess > fit.excessNoise();
    double archive = shard.archiveVariance(source);
    float[] old = before == null ? null : before.weight();
    int outliers = 0;
    double oldSquared = 0;
    double newSquared = 0;
    double product = 0;
    for (int i = 0; i < observations.count; i++) {
      double weight =
          !fitted
              ? 1 / variance[i]
              : evened ? fit.factor[i] / (variance[i] + leastExcess * leastExcess) : fit.weight(i);
      after.weight()[first + i] = (float) weight;
      if (fitted && fit.outlier(i)) {
        after.outliers().set(first + i);
        outliers++;
      }
      double previous =
          old != null
              ? old[first + i]
              : 1 / (observations.errorUas[i] * observations.errorUas[i] + archive);
      oldSquared += previous * previous;
      newSquared += weight * weight;
      product += previous * weight;
    }
    sums.addWeights(oldSquared, newSquared, product);
    return outliers;
  }

  /** Sets the variances without the source's own noise, and returns the typical formal AL error. */
  private double setVariances(Observations observations) {
    if (variance.length < observations.count) {
      variance = new double[2 * observations.count];
    }
    double errors = 0;
    int alongScan = 0;
    for (int i = 0; i < observations.count; i++) {
      double error = observations.errorUas[i];
      variance[i] = error * error + attitudeVariance.at(observations.time[i]);
      if (!Detector.acrossScan(observations.detector[i])) {
        errors += error;
        alongScan++;
      }
    }
    return alongScan > 0 ? errors / alongScan : 1;
  }

  private void select(int source, boolean primary) {
    after.primary().set(source, primary);
    if (primary != (before == null || before.primary().get(source))) {
      sums.addFlip();
      if (!primary
          && !selection.level().provisional()
          && selection.conflict() == SourcePrior.CONFLICT) {
        after.demotions()[source]++;
      }
    }
  }

  private void addToBins(Observations observations) {
    double[] current = variance;
    long end = Long.MIN_VALUE;
    for (int i = 0; i < observations.count; i++) {
      if (observations.time[i] >= end) {
        int bin = bins.bin(observations.time[i]);
        end = bins.start(bin + 1);
        current = binSums.of(bin);
      }
      if (!Detector.acrossScan(observations.detector[i])) {
        AttitudeNoise.add(fit.residual[i], fit.inverse[i], current);
      }
    }
  }
}
