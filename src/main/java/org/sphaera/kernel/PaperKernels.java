package org.sphaera.kernel;

/**
 * Algorithms 1 to 3 of Bombrun et al. (2012), over one shard. Their last loop, which solves the
 * attitude from the sums of all shards, is {@link AttitudeBlock#solve}. The normal matrices are
 * summed only when the weights have changed, by {@link Sweep#withNormals}.
 */
public final class PaperKernels {
  private PaperKernels() {}

  /** Algorithm 1, block Jacobi: sources and instrument are updated from the same residuals. */
  public static void jacobi(Sweep sweep, Shard.Measurements measurements, double[] x) {
    sweep.forEachSource(
        measurements,
        x,
        () -> {
          sweep.addToQ(sweep.sourceResidual(sweep.h()));
          sweep.solveSource();
          sweep.addTo(sweep.rightHandSide, sweep.h());
        });
  }

  /**
   * Algorithm 2, block Gauss-Seidel: the instrument is updated from what the source's update
   * leaves.
   *
   * <p>Here w_s is applied at once (see {@link SourceState}), so Q and r are reported after it: r_s
   * is zero, and the instrument's r is the paper's barred right-hand side. What is left is the
   * Schur complement of the sources under a symmetric preconditioner. It has the spectrum of the
   * paper's iteration, and CG is valid on it from any start and with any number of blocks.
   */
  public static void gaussSeidel(Sweep sweep, Shard.Measurements measurements, double[] x) {
    sweep.forEachSource(
        measurements,
        x,
        () -> {
          double squares = sweep.sourceResidual(sweep.h());
          sweep.addToQ(squares - sweep.solveSource());
          sweep.addTo(sweep.rightHandSide, sweep.afterSourceUpdate());
        });
  }

  /** Algorithm 3, line 1: Algorithm 2 as printed, which carries the unreduced r_a along. */
  public static void symmetricForward(Sweep sweep, Shard.Measurements measurements, double[] x) {
    sweep.separateResidual();
    sweep.forEachSource(
        measurements,
        x,
        () -> {
          sweep.addToQ(sweep.sourceResidual(sweep.h()));
          sweep.solveSource();
          sweep.addTo(sweep.rightHandSide, sweep.afterSourceUpdate());
          sweep.addTo(sweep.instrumentResidual, sweep.h());
        });
  }

  /** Algorithm 3, lines 2 to 9: the sources again, from what the instrument's update leaves. */
  public static void symmetricBackward(
      Sweep sweep, Shard.Measurements measurements, double[] x, DesignEquations.Instrument update) {
    sweep.forEachSource(
        measurements,
        x,
        () -> {
          sweep.sourceResidual(sweep.h());
          sweep.solveSource(sweep.afterInstrumentUpdate(update));
        });
  }
}
