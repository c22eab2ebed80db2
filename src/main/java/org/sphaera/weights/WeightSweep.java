package org.sphaera.weights;

import static org.sphaera.weights.AttitudeNoise.BINS_PER_GROUP;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.LogHistogram;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.Shard;
import org.sphaera.kernel.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;

/** The weight update of one shard. It leaves the solution as it is: the next pass moves that. */
public final class WeightSweep {
  /** The sums for a {@link WeightChange}. */
  public final double[] sums = new double[WeightChange.SUMS];

  private final AttitudeNoise bins;
  private final IntFunction<double[]> groupVariances;
  private final double[][] variancesByGroup;
  private final PrimarySelection selection;
  private final @Nullable ShardWeights before;
  private final ShardWeights after;
  private final RobustFit fit = new RobustFit(1e-3, 30);
  private final Map<Integer, double[]> binSums = new TreeMap<>();
  private double[] variance = new double[0];
  private int[] bin = new int[0];

  /** {@code before} is null while the weights are still the formal ones. */
  public WeightSweep(
      int sources,
      int measurements,
      @Nullable ShardWeights before,
      PrimarySelection selection,
      AttitudeNoise bins,
      IntFunction<double[]> groupVariances) {
    this.before = before;
    this.selection = selection;
    this.bins = bins;
    this.groupVariances = groupVariances;
    variancesByGroup = new double[bins.groups()][];
    after =
        new ShardWeights(
            new float[measurements],
            new BitSet(),
            new BitSet(),
            new double[sources],
            new double[sources],
            before == null ? new int[sources] : before.demotions().clone());
  }

  /** The new weights, from the residuals at {@code x}; the equations carry the old weights. */
  public ShardWeights run(DesignEquations equations, Shard.Measurements measurements, double[] x) {
    measurements.forEach(
        (source, observations) -> {
          equations.calculate(source, observations, x);
          weigh(source, equations);
        });
    return after;
  }

  /** Hands over the sums for the attitude's noise, one part for each group of bins touched. */
  public void forEachPart(ObjIntConsumer<AttitudeNoise.BinSums> toGroup) {
    int[] touched = binSums.keySet().stream().mapToInt(b -> b).toArray();
    for (int from = 0, to = 0; from < touched.length; from = to) {
      int group = touched[from] / BINS_PER_GROUP;
      while (to < touched.length && touched[to] / BINS_PER_GROUP == group) {
        to++;
      }
      int[] inGroup = Arrays.copyOfRange(touched, from, to);
      toGroup.accept(
          new AttitudeNoise.BinSums(
              IntStream.of(inGroup).map(b -> b % BINS_PER_GROUP).toArray(),
              IntStream.of(inGroup)
                  .mapToObj(binSums::get)
                  .flatMapToDouble(Arrays::stream)
                  .toArray()),
          group);
    }
  }

  private void weigh(int source, DesignEquations equations) {
    Observations observations = equations.observations();
    int count = observations.count;
    double formalError = setVariances(observations);
    boolean fitted =
        before == null
            ? fit.cold(equations.source(), equations.residual(), variance)
            : fit.warm(
                equations.source(),
                equations.residual(),
                variance,
                before.excessNoiseUas()[source]);
    int first = equations.firstMeasurement();
    int outliers = 0;
    double least = selection.level().leastExcess() * formalError;
    double excessVariance = Math.max(least * least, fit.excessNoise() * fit.excessNoise());
    double oldSquared = 0;
    double newSquared = 0;
    double product = 0;
    for (int i = 0; i < count; i++) {
      double weight = fitted ? fit.factor(i) / (variance[i] + excessVariance) : 1 / variance[i];
      after.weight()[first + i] = (float) weight;
      if (fitted && fit.outlier(i)) {
        after.outliers().set(first + i);
        outliers++;
      }
      oldSquared += equations.weight[i] * equations.weight[i];
      newSquared += weight * weight;
      product += equations.weight[i] * weight;
    }
    sums[WeightChange.OLD_SQUARED] += oldSquared;
    sums[WeightChange.NEW_SQUARED] += newSquared;
    sums[WeightChange.PRODUCT] += product;
    if (!fitted
        || Quality.visibilityPeriods(observations.time, count, i -> !fit.outlier(i))
            < SourceFactors.MIN_VISIBILITY_PERIODS) {
      select(source, false);
      return;
    }
    after.excessNoiseUas()[source] = fit.excessNoise();
    after.significance()[source] = fit.significance(count, variance);
    double excess = fit.excessNoise() / formalError;
    sums[WeightChange.HISTOGRAM + LogHistogram.bin(excess)]++;
    select(source, selection.admits(excess, (double) outliers / count, after.demotions()[source]));
    if (after.primary().get(source) && !selection.level().provisional()) {
      addToBins(observations);
    }
  }

  /** Sets the variances without the source's own noise, and returns the typical formal AL error. */
  private double setVariances(Observations observations) {
    if (variance.length < observations.count) {
      variance = new double[2 * observations.count];
      bin = new int[variance.length];
    }
    double errors = 0;
    int alongScan = 0;
    int current = 0;
    long end = Long.MIN_VALUE;
    double attitude = 0;
    for (int i = 0; i < observations.count; i++) {
      if (observations.time[i] >= end) {
        current = bins.bin(observations.time[i]);
        end = bins.start(current + 1);
        attitude = attitudeVariance(current);
      }
      double error = observations.errorUas[i];
      bin[i] = current;
      variance[i] = error * error + attitude;
      if (!Detector.acrossScan(observations.detector[i])) {
        errors += error;
        alongScan++;
      }
    }
    return alongScan > 0 ? errors / alongScan : 1;
  }

  private double attitudeVariance(int which) {
    int group = which / BINS_PER_GROUP;
    if (variancesByGroup[group] == null) {
      variancesByGroup[group] = groupVariances.apply(group);
    }
    return variancesByGroup[group][which % BINS_PER_GROUP];
  }

  private void select(int source, boolean primary) {
    after.primary().set(source, primary);
    if (primary != (before == null || before.primary().get(source))) {
      sums[WeightChange.FLIPS]++;
      if (!primary && !selection.level().provisional()) {
        after.demotions()[source]++;
      }
    }
  }

  private void addToBins(Observations observations) {
    double own = fit.excessNoise() * fit.excessNoise();
    double[] current = sums;
    for (int i = 0; i < observations.count; i++) {
      if (i == 0 || bin[i] != bin[i - 1]) {
        current = binSums.computeIfAbsent(bin[i], unused -> new double[AttitudeNoise.SUMS]);
      }
      if (!Detector.acrossScan(observations.detector[i])) {
        AttitudeNoise.add(fit.residual[i], variance[i] + own, current, 0);
      }
    }
  }
}
