package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import org.sphaera.algebra.LogHistogram;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.PassSums.Sum;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;

/**
 * A shard's source vectors on their way through one pass.
 *
 * <p>Under the Jacobi and symmetric kernels the sources are <em>iterated</em> like any other block.
 * Under Gauss-Seidel they are <em>eliminated</em>: x is the best fit to the instrument as it
 * stands, and p is how that fit responds to a unit step of the instrument.
 */
public final class SourceState {
  private final Shard shard;
  private final Step step;
  private final boolean eliminated;
  private final CgVectors before;
  private final CgVectors moved;

  /** Takes the deferred step and turns the frame by {@code rotation}. */
  public SourceState(
      Shard shard, CgVectors before, Step step, double[] rotation, boolean eliminated) {
    this.shard = shard;
    this.step = step;
    this.eliminated = eliminated;
    this.before = before;
    moved = eliminated ? CgVectors.at(before.trial(step.alpha())) : before.after(step);
    for (int source = 0; source < shard.size(); source++) {
      FrameRotator.rotateSource(shard.triads()[source], rotation, moved.x(), PARAMETERS * source);
    }
  }

  /** Where the design equations are to be calculated. */
  public double[] point() {
    return moved.trial(step.trial());
  }

  /**
   * The vectors to store after a kernel gave the source parts of r and w; fills the pass's sums.
   */
  public CgVectors finish(
      double[] residual, double[] preconditioned, SourceFactors factors, PassSums passSums) {
    if (!eliminated) {
      CgVectors after = moved.withResult(residual, 0, preconditioned, passSums);
      double length = step.trial() != 0 ? 1 : step.settle();
      summarise(after, Sums.scaled(after.p(), length), after.w(), factors, passSums);
      return after;
    }
    double[] none = moved.p();
    if (step.trial() != 0) {
      double[] response = Sums.scaled(preconditioned, 1 / step.trial());
      CgVectors after = new CgVectors(moved.x(), response, none, none);
      // The instrument's p is its w plus beta times the last p, and so are the responses.
      double[] toUpdate = Sums.subtract(response.clone(), Sums.scaled(before.p(), step.beta()));
      summarise(after, response, toUpdate, factors, passSums);
      return after;
    }
    CgVectors after = new CgVectors(Sums.of(moved.x(), preconditioned), preconditioned, none, none);
    summarise(after, preconditioned, preconditioned, factors, passSums);
    return after;
  }

  private void summarise(
      CgVectors after,
      double[] update,
      double[] preconditioned,
      SourceFactors factors,
      PassSums passSums) {
    double[] offset = new double[PARAMETERS];
    for (int source : factors.primary().stream().toArray()) {
      int at = PARAMETERS * source;
      passSums.add(Sum.SOURCES, 1);
      passSums.add(Sum.UNKNOWNS, factors.holdsParallax(source) ? PARAMETERS - 1 : PARAMETERS);
      for (int j = 0; j < PARAMETERS; j++) {
        passSums.add(Sum.UPDATE_SQUARED, j, update[at + j] * update[at + j]);
      }
      double previous = before.p()[at + PARALLAX];
      passSums.add(Sum.UPDATE_DOT_PREVIOUS, update[at + PARALLAX] * previous);
      passSums.add(Sum.PREVIOUS_SQUARED, previous * previous);
      passSums.add(Sum.W_SQUARED, preconditioned[at + PARALLAX] * preconditioned[at + PARALLAX]);
      passSums.add(Sum.UPDATE_HISTOGRAM, LogHistogram.bin(update[at + PARALLAX]), 1);
      if (!Double.isNaN(shard.truth()[at])) {
        passSums.add(Sum.SOURCES_WITH_TRUTH, 1);
        for (int j = 0; j < PARAMETERS; j++) {
          double error = after.x()[at + j] - shard.truth()[at + j];
          passSums.add(Sum.ERROR_MOMENTS, 3 * j, error * error);
          passSums.add(Sum.ERROR_MOMENTS, 3 * j + 1, 2 * error * update[at + j]);
          passSums.add(Sum.ERROR_MOMENTS, 3 * j + 2, update[at + j] * update[at + j]);
        }
      }
      if (!Double.isNaN(shard.frameTarget()[at])) {
        for (int j = 0; j < PARAMETERS; j++) {
          offset[j] = after.x()[at + j] - shard.frameTarget()[at + j];
        }
        FrameRotator.addNormals(shard.triads()[source], passSums);
        FrameRotator.addDisplacement(shard.triads()[source], offset, 0, Sum.FRAME_OF_X, passSums);
        FrameRotator.addDisplacement(
            shard.triads()[source], after.p(), at, Sum.FRAME_OF_P, passSums);
      }
    }
  }
}
