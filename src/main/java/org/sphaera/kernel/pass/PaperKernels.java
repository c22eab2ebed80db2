package org.sphaera.kernel.pass;

import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.problem.Shard;

/**
 * Algorithms 1 to 3 of Bombrun et al. (2012), over one shard. Their last loop, which solves the
 * attitude from the sums of all shards, is {@link AttitudeBlock#solve}. The normal matrices are
 * summed only when the weights have changed, by an {@link InstrumentNormals.Summer}.
 */
public final class PaperKernels {
  private PaperKernels() {}

  /** Algorithm 1, block Jacobi: sources and instrument are updated from the same residuals. */
  public static void jacobi(SourceLoop loop, Shard.Measurements measurements, double[] x) {
    loop.forEachSource(
        measurements,
        x,
        () -> {
          double squares = loop.sourceResidual(loop.h()); // r_s = r_s + S'h
          loop.addToQ(squares); // Q = Q + h'h
          loop.solveSource(); // w_s = solve(N_s | r_s)
          loop.addTo(loop.rightHandSide, loop.h()); // r_a = r_a + A'h
        });
  }

  /**
   * Algorithm 2, block Gauss-Seidel: the instrument is updated from what the source's update
   * leaves.
   *
   * <p>Here w_s is applied at once ({@link SourceState#finish} does so, and discards r_s), so Q and
   * r are reported after it: r_s is zero, and the instrument's r is the paper's barred right-hand
   * side. What is left is the Schur complement of the sources under a symmetric preconditioner. It
   * has the spectrum of the paper's iteration, and CG is valid on it from any start and with any
   * number of blocks.
   */
  public static void gaussSeidel(SourceLoop loop, Shard.Measurements measurements, double[] x) {
    loop.forEachSource(
        measurements,
        x,
        () -> {
          double squares = loop.sourceResidual(loop.h()); // r_s = r_s + S'h
          double gain = loop.solveSource(); // w_s = solve(N_s | r_s)
          loop.addToQ(squares - gain); // Q = Q + h'h, after that update
          loop.addTo(loop.rightHandSide, loop.afterSourceUpdate()); // r_a = r_a + A'(h - S w_s)
        });
  }

  /** Algorithm 3, line 1: Algorithm 2 as printed, which carries the unreduced r_a along. */
  public static void symmetricForward(
      SourceLoop loop, Shard.Measurements measurements, double[] x) {
    loop.separateResidual();
    loop.forEachSource(
        measurements,
        x,
        () -> {
          loop.addToQ(loop.sourceResidual(loop.h()));
          loop.solveSource();
          loop.addTo(loop.rightHandSide, loop.afterSourceUpdate());
          loop.addTo(loop.instrumentResidual, loop.h());
        });
  }

  /** Algorithm 3, lines 2 to 9: the sources again, from what the instrument's update leaves. */
  public static void symmetricBackward(
      SourceLoop loop,
      Shard.Measurements measurements,
      double[] x,
      DesignEquations.Instrument update) {
    loop.forEachSource(
        measurements,
        x,
        () -> {
          loop.sourceResidual(loop.h());
          // w_s - solve(N_s | S'A w_a), as the paper has it, is solve(N_s | S'(h - A w_a)).
          loop.solveSource(loop.afterInstrumentUpdate(update));
        });
  }
}
