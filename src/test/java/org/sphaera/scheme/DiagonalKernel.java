package org.sphaera.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.weights.WeightChange;

/** A problem whose preconditioned normal matrix is diagonal, with eigenvalues from 0.05 to 1. */
final class DiagonalKernel implements Kernel {
  static final double SMALLEST = 0.05;
  static final double FORMAL_ERROR = 100;
  private static final int SIZE = 400;

  final List<Iteration> iterations = new ArrayList<>();
  final double[] eigenvalues =
      IntStream.range(0, SIZE)
          .mapToDouble(i -> SMALLEST + (1 - SMALLEST) * i / (SIZE - 1))
          .toArray();

  /** The size of the rounding errors in r. */
  double noise;

  /** How far each weight update moves the solution, by its number from 0. */
  IntFunction<Double> disturbance = update -> 0.0;

  /** The cheap operator over the exact one. */
  double cheapFactor = 1;

  /** The shift of the zero point that a pass reports, by its number from 1. */
  IntToDoubleFunction zeroPoint = pass -> 0;

  int weightUpdates;

  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] solution = random.doubles(SIZE, -1e4, 1e4).toArray();
  private CgVectors vectors = CgVectors.zero(SIZE);
  private double[] basePoint = new double[SIZE];

  /** The true RMS truncation error. */
  double error(Outcome outcome) {
    return rms(Sums.subtract(vectors.trial(outcome.pendingAlpha()), solution));
  }

  @Override
  public PassResult pass(Step step, Effort effort) {
    CgVectors moved = vectors.after(step);
    double[] point = moved.trial(step.trial());
    if (effort == Effort.CHEAP) {
      Arrays.setAll(point, i -> basePoint[i] + cheapFactor * (point[i] - basePoint[i]));
    } else {
      basePoint = point;
    }
    double[] r = new double[SIZE];
    Arrays.setAll(
        r, i -> eigenvalues[i] * (solution[i] - point[i]) + noise * random.nextGaussian());
    double q = IntStream.range(0, SIZE).mapToDouble(i -> r[i] * r[i] / eigenvalues[i]).sum();
    PassSums passSums = new PassSums();
    vectors = moved.withResult(r, 0, r, passSums);
    double[] update = new double[5];
    Arrays.fill(update, rms(moved.p()));
    return new PassResult(
        effort != Effort.CHEAP,
        effort == Effort.CHEAP ? Double.NaN : q + 1e4,
        passSums.get(PassSums.Sum.R_DOT_P),
        passSums.get(PassSums.Sum.R_DOT_W),
        passSums.get(PassSums.Sum.R_DOT_NEXT),
        SIZE,
        SIZE,
        SIZE,
        0,
        update,
        update,
        0.5,
        rms(moved.w()),
        zeroPoint.applyAsDouble(iterations.size() + 1),
        new double[15],
        new double[6],
        new double[6]);
  }

  @Override
  public WeightChange updateWeights(Step step, boolean near) {
    double size = disturbance.apply(weightUpdates++);
    Arrays.setAll(solution, i -> solution[i] + size * random.nextGaussian());
    return new WeightChange(size / 100, 0, 0, false, size / FORMAL_ERROR, FORMAL_ERROR);
  }

  @Override
  public void record(Iteration iteration) {
    iterations.add(iteration);
  }

  private static double rms(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(v -> v * v).average().orElseThrow());
  }
}
