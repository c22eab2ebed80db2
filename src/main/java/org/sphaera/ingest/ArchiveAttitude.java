package org.sphaera.ingest;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.prior.Priors;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.work.Threads;

/**
 * How far the archive's attitude is off, as a sample's single fits show it. That is the prior which
 * makes their residuals likeliest. MacKay's rule (1992, Neural Comput. 4, 415) finds it: the
 * prior's variance is the sum of the knots' squared corrections over the number that the
 * measurements determine.
 */
final class ArchiveAttitude {
  /** So many chunks, spread over the mission, tell it to a per cent. */
  private static final int CHUNKS = 6;

  /** The key's default counts as so many knots, and decides where the sample cannot. */
  private static final double DEFAULT_KNOTS = 2;

  private static final int MAX_ROUNDS = 25;
  private static final double PRECISION = 0.02;

  private ArchiveAttitude() {}

  /** In mas, to two digits, from a start-up pass. */
  static double errorMas(Workspace workspace, Generations startUp) {
    Problem problem = workspace.problem();
    Chunks chunks = problem.chunks();
    int[] chosen =
        IntStream.range(0, CHUNKS)
            .map(n -> (2 * n + 1) * chunks.count() / (2 * CHUNKS))
            .distinct()
            .toArray();
    double first = problem.priors().alongScanUas();
    double error = first;
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Priors priors = new Priors(false, false, error);
      double[] sums = {DEFAULT_KNOTS * first * first, DEFAULT_KNOTS};
      Threads.map(
          chosen.length,
          n -> sums(workspace, startUp, chosen[n], priors),
          part -> Sums.add(part, sums));
      double before = error;
      error = Math.sqrt(sums[0] / sums[1]);
      if (Math.abs(error - before) < PRECISION * error) {
        break;
      }
    }
    return Math.min(100, new BigDecimal(error / UAS_PER_MAS, new MathContext(2)).doubleValue());
  }

  /** A chunk's squared corrections and determined unknowns under other priors. */
  private static double[] sums(Workspace workspace, Generations startUp, int chunk, Priors priors) {
    Chunks chunks = workspace.problem().chunks();
    int from = chunks.from(chunk);
    AttitudeBlock block = workspace.attitudeBlock(startUp.normals(), chunk);
    // The pass has solved N_a x = r, so this is -r.
    double[] residual = new double[3 * (chunks.to(chunk) - from)];
    block.subtractProduct(
        new KnotSet(new int[] {from, residual.length / 3})
            .gather(
                chunks, other -> workspace.get(Kind.ATTITUDE_STATE, startUp.state(), other).x()),
        residual);
    AttitudeBlock other =
        block.under(
            chunks, chunk, priors.onKnots(workspace.problem().mission(), from, chunks.to(chunk)));
    double[] x = other.solve(residual);
    return new double[] {Sums.dot(x, x), other.measuredUnknowns()};
  }
}
