package org.sphaera.kernel;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.algebra.Small;
import org.sphaera.kernel.calibration.EffectBlock;

/**
 * Linear functions c'x of the unknowns, whose covariances are wanted. A function is an effect's
 * parameter, or a sum of patterns in the sources. The patterns' terms lie in a file for each shard.
 *
 * @param effect for each function, its number for {@link EffectBlock#function}; empty for functions
 *     of the sources
 * @param mix for each function, its factor of each pattern
 */
public record Functionals(int[] effect, double[][] mix) implements Serializable {
  /**
   * A term in a shard's file: its pattern, its source, and a factor for each of the five
   * parameters.
   */
  public static final int TERM = 2 + PARAMETERS;

  /** For a pass of the solution itself. */
  public static final Functionals NONE = ofEffects(new int[0]);

  /** The functions that have these numbers. */
  public static Functionals ofEffects(int[] parameters) {
    return new Functionals(parameters, new double[parameters.length][0]);
  }

  public static Functionals ofSources(double[][] mix) {
    return new Functionals(new int[0], mix);
  }

  public int count() {
    return mix.length;
  }

  public boolean onSources() {
    return mix.length > 0 && mix[0].length > 0;
  }

  /** The sources of a shard that have a term. */
  public static BitSet watched(double[] terms) {
    BitSet sources = new BitSet();
    for (int at = 0; at < terms.length; at += TERM) {
      sources.set((int) terms[at + 1]);
    }
    return sources;
  }

  /** One function's part of c in a shard of so many sources. */
  public double[] load(int function, int sources, double[] terms) {
    double[] c = new double[PARAMETERS * sources];
    for (int at = 0; at < terms.length; at += TERM) {
      for (int j = 0; j < PARAMETERS; j++) {
        c[PARAMETERS * (int) terms[at + 1] + j] +=
            mix[function][(int) terms[at]] * terms[at + 2 + j];
      }
    }
    return c;
  }

  /** Every function's value for a shard's part of x. */
  public double[] values(double[] terms, double[] x) {
    double[] patterns = new double[mix[0].length];
    for (int at = 0; at < terms.length; at += TERM) {
      for (int j = 0; j < PARAMETERS; j++) {
        patterns[(int) terms[at]] += terms[at + 2 + j] * x[PARAMETERS * (int) terms[at + 1] + j];
      }
    }
    return Arrays.stream(mix)
        .mapToDouble(
            factors ->
                IntStream.range(0, patterns.length)
                    .mapToDouble(i -> factors[i] * patterns[i])
                    .sum())
        .toArray();
  }

  /**
   * For each source with terms, and each group of three patterns that it has a part in, their
   * factors as the first columns of a 5 x 5 matrix.
   */
  public static Map<Integer, Map<Integer, DMatrixRMaj>> byThrees(double[] terms) {
    Map<Integer, Map<Integer, DMatrixRMaj>> bySource = new TreeMap<>();
    for (int at = 0; at < terms.length; at += TERM) {
      int pattern = (int) terms[at];
      Small.add(
          bySource
              .computeIfAbsent((int) terms[at + 1], unused -> new TreeMap<>())
              .computeIfAbsent(pattern / 3, unused -> new DMatrixRMaj(PARAMETERS, PARAMETERS)),
          0,
          pattern % 3,
          1,
          Small.at(terms, at + 2, PARAMETERS, 1));
    }
    return bySource;
  }
}
