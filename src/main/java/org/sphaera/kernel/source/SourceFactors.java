package org.sphaera.kernel.source;

import java.util.BitSet;
import org.sphaera.kernel.DesignEquations;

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

  /**
   * Inverts the block of the source whose equations these are. A prior makes up for too few of
   * them.
   */
  public void factor(int source, DesignEquations equations) {
    SourcePrior prior = equations.prior();
    if ((prior != null || equations.visibilityPeriods() >= MIN_VISIBILITY_PERIODS)
        && equations
            .source()
            .invert(equations.weight, prior, covariance, SourceBlock.MATRIX * source)) {
      solved.set(source);
      primary.set(source, equations.mayBePrimary(source) && equations.observations().count > 0);
    }
  }

  public void solve(int source, double[] rightHandSide, double[] out) {
    SourceBlock.solve(covariance, SourceBlock.MATRIX * source, rightHandSide, out);
  }
}
