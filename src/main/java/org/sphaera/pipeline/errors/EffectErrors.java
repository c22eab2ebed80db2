package org.sphaera.pipeline.errors;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.pipeline.task.Job;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The errors of the effects' parameters. Each variance has three parts: that which the exact {@link
 * Lanes} explain; the diagonal of the inverse of the effects' own matrix M, with the lanes'
 * functions held fixed; and what the attitude and the sources add to that, which the draws show.
 */
public final class EffectErrors {
  private EffectErrors() {}

  /** NaN for a parameter that is not determined. */
  public static double[] of(Job job, Generations solution, Lanes lanes) {
    Effects effects = job.problem().effects();
    int size = effects.size();
    EffectBlock block = job.workspace().effectBlock(solution);
    double[] own = block.matrix().variances();
    int count = lanes.functions();
    int[] numbers = block.farReaching();
    DMatrixRMaj functions = rows(count, size, j -> block.function(numbers[j]));
    DMatrixRMaj alone = rows(count, size, j -> block.matrix().solve(block.function(numbers[j])));
    DMatrixRMaj raw =
        rows(
            lanes.ends().size(),
            size,
            n -> lanes.ends().get(n).point(job, lanes.generation()).effectsPoint(false));
    DMatrixRMaj vectors = raw.numRows == 0 ? raw : Small.transposedTimes(lanes.mix(), raw);
    // Each draw less the solution that M alone gives it, which was the pass before its base point.
    DMatrixRMaj naive =
        rows(
            lanes.draws(),
            size,
            draw -> {
              Lanes.End end = lanes.ends().get(count + draw);
              return block
                  .matrix()
                  .solve(
                      job.store()
                          .read(
                              Kind.EFFECT_RESIDUAL.inLane(end.lane()),
                              end.at().basePoint() - 1,
                              0));
            });
    double[] fixed = own.clone();
    if (count > 0) {
      Cholesky among = Cholesky.of(CommonOps_DDRM.multTransB(functions, alone, null));
      Sums.subtract(fixed, squares(Small.transposedTimes(among.inverseRoot(), alone), 0, count));
      if (naive.numRows > 0) {
        CommonOps_DDRM.multAdd(
            -1,
            Small.times(CommonOps_DDRM.multTransB(naive, functions, null), among.inverse()),
            alone,
            naive);
      }
    }
    Small.add(vectors, count, 0, -1 / Math.sqrt(lanes.draws()), naive);
    double[] drawn = squares(vectors, count, vectors.numRows);
    pool(effects, drawn, own, lanes.draws());
    double[] explained = squares(vectors, 0, count);
    double[] errors =
        IntStream.range(0, size)
            .mapToDouble(
                i ->
                    own[i] > 0
                        ? Math.sqrt(Math.max(0, fixed[i]) + drawn[i] + explained[i])
                        : Double.NaN)
            .toArray();
    IntStream.range(0, count)
        .filter(j -> numbers[j] >= 0)
        .forEach(j -> errors[numbers[j]] = Math.sqrt(raw.get(j, numbers[j])));
    return errors;
  }

  /**
   * A few draws give each cell's part roughly. So its ratio to the cell's own variance is drawn
   * towards the mean of the term, as far as chance explains how the cells differ.
   */
  private static void pool(Effects effects, double[] drawn, double[] own, int draws) {
    for (int member = 0; member < effects.members().size() && draws > 0; member++) {
      int terms = effects.terms(member);
      int end = effects.offset(member + 1);
      for (int term = 0; term < terms; term++) {
        int[] cells =
            IntStream.iterate(effects.offset(member) + term, i -> i < end, i -> i + terms)
                .filter(i -> own[i] > 0)
                .toArray();
        double mean = Arrays.stream(cells).mapToDouble(i -> drawn[i] / own[i]).average().orElse(0);
        double square =
            Arrays.stream(cells)
                .mapToDouble(i -> drawn[i] * drawn[i] / (own[i] * own[i]))
                .average()
                .orElse(0);
        double chance = 2 * square / (draws + 2);
        double kept = square - mean * mean > chance ? 1 - chance / (square - mean * mean) : 0;
        Arrays.stream(cells).forEach(i -> drawn[i] = kept * drawn[i] + (1 - kept) * mean * own[i]);
      }
    }
  }

  private static DMatrixRMaj rows(int count, int size, IntFunction<double[]> row) {
    DMatrixRMaj matrix = new DMatrixRMaj(count, size);
    IntStream.range(0, count)
        .forEach(i -> System.arraycopy(row.apply(i), 0, matrix.data, size * i, size));
    return matrix;
  }

  /** Each column's sum of squares over some rows. */
  private static double[] squares(DMatrixRMaj matrix, int from, int to) {
    double[] sums = new double[matrix.numCols];
    for (int n = matrix.numCols * from; n < matrix.numCols * to; n++) {
      sums[n % matrix.numCols] += matrix.data[n] * matrix.data[n];
    }
    return sums;
  }
}
