package org.sphaera.kernel;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import org.sphaera.kernel.Tally.Sum;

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
  private final Vectors before;
  private final Vectors moved;

  /** Takes the deferred step and turns the frame by {@code rotation}. */
  public SourceState(
      Shard shard, Vectors before, Step step, double[] rotation, boolean eliminated) {
    this.shard = shard;
    this.step = step;
    this.eliminated = eliminated;
    this.before = before;
    moved = eliminated ? Vectors.at(before.trial(step.alpha())) : before.after(step);
    for (int source = 0; source < shard.size(); source++) {
      FrameRotator.rotateSource(shard.triads()[source], rotation, moved.x(), PARAMETERS * source);
    }
  }

  /** Where the design equations are to be calculated. */
  public double[] point() {
    return moved.trial(step.trial());
  }

  /** The vectors to store after a kernel gave the source parts of r and w; fills the tally. */
  public Vectors finish(
      double[] residual, double[] suggestion, SourceFactors factors, Tally tally) {
    if (!eliminated) {
      Vectors after = moved.withResult(residual, 0, suggestion, tally);
      double length = step.trial() != 0 ? 1 : step.settle();
      summarise(after, scaled(after.p(), length), after.w(), factors, tally);
      return after;
    }
    double[] none = moved.p();
    if (step.trial() != 0) {
      double[] response = scaled(suggestion, 1 / step.trial());
      Vectors after = new Vectors(moved.x(), response, none, none);
      // The instrument's p is its w plus beta times the last p, and so are the responses.
      double[] toSuggestion = Sums.subtract(response.clone(), scaled(before.p(), step.beta()));
      summarise(after, response, toSuggestion, factors, tally);
      return after;
    }
    Vectors after = new Vectors(Sums.of(moved.x(), suggestion), suggestion, none, none);
    summarise(after, suggestion, suggestion, factors, tally);
    return after;
  }

  private void summarise(
      Vectors after, double[] update, double[] suggestion, SourceFactors factors, Tally tally) {
    double[] offset = new double[PARAMETERS];
    for (int source : factors.primary().stream().toArray()) {
      int at = PARAMETERS * source;
      tally.add(Sum.SOURCES, 1);
      tally.add(Sum.UNKNOWNS, PARAMETERS);
      for (int j = 0; j < PARAMETERS; j++) {
        tally.add(Sum.UPDATE_SQUARED, j, update[at + j] * update[at + j]);
      }
      double previous = before.p()[at + PARALLAX];
      tally.add(Sum.UPDATE_DOT_PREVIOUS, update[at + PARALLAX] * previous);
      tally.add(Sum.PREVIOUS_SQUARED, previous * previous);
      tally.add(Sum.SUGGESTION_SQUARED, suggestion[at + PARALLAX] * suggestion[at + PARALLAX]);
      tally.add(Sum.UPDATE_HISTOGRAM, LogHistogram.bin(update[at + PARALLAX]), 1);
      if (!Double.isNaN(shard.truth()[at])) {
        tally.add(Sum.SOURCES_WITH_TRUTH, 1);
        for (int j = 0; j < PARAMETERS; j++) {
          double error = after.x()[at + j] - shard.truth()[at + j];
          tally.add(Sum.ERROR_MOMENTS, 3 * j, error * error);
          tally.add(Sum.ERROR_MOMENTS, 3 * j + 1, 2 * error * update[at + j]);
          tally.add(Sum.ERROR_MOMENTS, 3 * j + 2, update[at + j] * update[at + j]);
        }
      }
      if (!Double.isNaN(shard.frameTarget()[at])) {
        for (int j = 0; j < PARAMETERS; j++) {
          offset[j] = after.x()[at + j] - shard.frameTarget()[at + j];
        }
        FrameRotator.addNormals(shard.triads()[source], tally);
        FrameRotator.addDisplacement(shard.triads()[source], offset, 0, Sum.FRAME_OF_X, tally);
        FrameRotator.addDisplacement(shard.triads()[source], after.p(), at, Sum.FRAME_OF_P, tally);
      }
    }
  }

  private static double[] scaled(double[] vector, double factor) {
    double[] result = new double[vector.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = factor * vector[i];
    }
    return result;
  }
}
