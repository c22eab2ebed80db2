package org.sphaera.kernel.source;

import java.util.BitSet;

/**
 * The inverted source blocks of a shard. They change only with the weights.
 *
 * @param covariance 25 values a source, uas and years
 * @param solved the sources whose measurements determine all five parameters
 * @param primary the solved sources that have a say in the instrument
 */
public record SourceFactors(double[] covariance, BitSet solved, BitSet primary) {
  /** With fewer visibility periods a source is left out of the solution. */
  public static final int MIN_VISIBILITY_PERIODS = 4;

  public static SourceFactors empty(int sources) {
    return new SourceFactors(new double[SourceBlock.MATRIX * sources], new BitSet(), new BitSet());
  }

  public void solve(int source, double[] rightHandSide, double[] out) {
    SourceBlock.solve(covariance, SourceBlock.MATRIX * source, rightHandSide, out);
  }
}
