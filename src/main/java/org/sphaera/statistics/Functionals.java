package org.sphaera.statistics;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;

/**
 * Linear functions c'x of the unknowns, whose covariances are wanted. A function is the sum of
 * three parts: an effect's parameter, terms in single sources, and a term in the frame's rotation.
 *
 * @param effect for each function, its parameter among the effects, or -1
 * @param frame for each function, a rotation whose pattern it takes from every source of the frame
 * @param onSources whether any has terms in single sources, which then lie in a file for each shard
 */
public record Functionals(int[] effect, double[][] frame, boolean onSources)
    implements Serializable {
  /**
   * A term in a shard's file: its function, its source, and a factor for each of the five
   * parameters.
   */
  public static final int TERM = 2 + PARAMETERS;

  /** For a pass of the solution itself. */
  public static final Functionals NONE = ofEffects(new int[0]);

  /** The functions that are some of the effects' parameters. */
  public static Functionals ofEffects(int[] parameters) {
    return new Functionals(parameters, new double[parameters.length][FrameRotator.SIZE], false);
  }

  public int count() {
    return effect.length;
  }

  /** The sources of a shard that have a term. */
  public static BitSet watched(double[] terms) {
    BitSet sources = new BitSet();
    for (int at = 0; at < terms.length; at += TERM) {
      sources.set((int) terms[at + 1]);
    }
    return sources;
  }

  /** One function's part of c in a shard. */
  public double[] load(int function, Shard shard, SourceFactors factors, double[] terms) {
    double[] c = new double[PARAMETERS * shard.size()];
    for (int at = 0; at < terms.length; at += TERM) {
      if ((int) terms[at] == function) {
        Sums.add(terms, at + 2, c, PARAMETERS * (int) terms[at + 1], PARAMETERS);
      }
    }
    inFrame(shard, factors)
        .forEach(
            source ->
                FrameRotator.rotateSource(
                    shard.triads()[source], frame[function], c, PARAMETERS * source));
    return c;
  }

  /** Every function's value for a shard's part of x. */
  public double[] values(Shard shard, SourceFactors factors, double[] terms, double[] x) {
    double[] values = new double[count()];
    for (int at = 0; at < terms.length; at += TERM) {
      for (int j = 0; j < PARAMETERS; j++) {
        values[(int) terms[at]] += terms[at + 2 + j] * x[PARAMETERS * (int) terms[at + 1] + j];
      }
    }
    double[] projected = new double[FrameRotator.SIZE];
    inFrame(shard, factors)
        .forEach(
            source ->
                Sums.add(
                    FrameRotator.project(shard.triads()[source], x, PARAMETERS * source),
                    projected));
    for (int function = 0; function < values.length; function++) {
      for (int i = 0; i < projected.length; i++) {
        values[function] += frame[function][i] * projected[i];
      }
    }
    return values;
  }

  private IntStream inFrame(Shard shard, SourceFactors factors) {
    return onSources
        ? factors.primary().stream()
            .filter(source -> shard.sources().get(source).frameTarget() != null)
        : IntStream.empty();
  }
}
