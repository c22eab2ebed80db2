package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Small;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;

/**
 * Right-hand sides of the normal equations for pure noise: every measurement and every row of a
 * prior is off by one error, with a random sign. Their solutions scatter as the true one does.
 *
 * @param instrument for each draw, A'W h
 * @param sources for each draw, S'W h with the priors' part
 */
public record NoiseDraws(InstrumentSums[] instrument, double[][] sources) {

  /**
   * A shard's part of some draws, by their numbers. Each takes one bit of random numbers that
   * follow from a source's id.
   */
  public static NoiseDraws of(
      Problem problem,
      Shard shard,
      @Nullable ShardWeights weights,
      Shard.Measurements measurements,
      SourceFactors factors,
      int[] draws) {
    NoiseDraws sums =
        new NoiseDraws(
            Stream.generate(() -> InstrumentSums.zero(problem, shard))
                .limit(draws.length)
                .toArray(InstrumentSums[]::new),
            new double[draws.length][PARAMETERS * shard.size()]);
    DesignEquations.atStart(
        problem,
        shard,
        weights,
        measurements,
        (source, equations) -> {
          if (factors.primary().get(source)) {
            sums.add(
                source,
                equations,
                new SplittableRandom(
                    shard
                        .sources()
                        .get(source)
                        .id()
                        .chars()
                        .asLongStream()
                        .reduce(0, (hash, c) -> bits(hash + c))),
                draws);
          }
        });
    return sums;
  }

  /** The sign of a prior's row in a draw, for a number that tells the row from all others. */
  public static int sign(long row, int draw) {
    return 1 - 2 * (int) (bits(row) >>> draw & 1);
  }

  private static long bits(long seed) {
    return new SplittableRandom(seed).nextLong();
  }

  private void add(int source, DesignEquations equations, SplittableRandom random, int[] draws) {
    int count = equations.observations().count;
    long[] signs = random.longs(count + PARAMETERS).toArray();
    double[] errors =
        Arrays.stream(equations.weight, 0, count)
            .map(weight -> weight > 0 ? 1 / Math.sqrt(weight) : 0)
            .toArray();
    SourcePrior prior = equations.prior();
    // P times a root of its inverse is a root of P.
    DMatrixRMaj root =
        prior == null
            ? new DMatrixRMaj(PARAMETERS, PARAMETERS)
            : Small.times(
                Small.square(prior.normals()),
                Cholesky.of(Small.square(prior.normals())).inverseRoot());
    double[] h = new double[count];
    double[] own = new double[PARAMETERS];
    for (int n = 0; n < draws.length; n++) {
      for (int i = 0; i < count; i++) {
        h[i] = errors[i] * (1 - 2 * (signs[i] >>> draws[n] & 1));
      }
      instrument[n].add(equations, h);
      equations.source().rightHandSide(equations.weight, h, own);
      for (int i = 0; i < root.data.length; i++) {
        own[i / PARAMETERS] +=
            root.data[i] * (1 - 2 * (signs[count + i % PARAMETERS] >>> draws[n] & 1));
      }
      System.arraycopy(own, 0, sources[n], PARAMETERS * source, PARAMETERS);
    }
  }
}
