package org.sphaera.kernel.source;

import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Small;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.kernel.prior.SourcePrior;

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
   * Inverts a source's block, and gives the source its rank. Returns whether it is solved.
   *
   * @param heldParallax whether it has four parameters only
   */
  public boolean invert(
      int source,
      SourceBlock block,
      double[] weight,
      @Nullable SourcePrior prior,
      boolean heldParallax,
      boolean mayBePrimary) {
    if (!block.invert(weight, prior, covariance, SourceBlock.MATRIX * source)) {
      return false;
    }
    if (heldParallax) {
      holdParallax(source);
    }
    solved.set(source);
    primary.set(source, mayBePrimary && block.count() > 0);
    return true;
  }

  /** Makes a source's block that of four parameters: C - C e e'C / e'C e, with e the parallax. */
  private void holdParallax(int source) {
    int n = Astrometry.PARAMETERS;
    int at = SourceBlock.MATRIX * source;
    double[] row =
        Arrays.copyOfRange(
            covariance, at + n * Astrometry.PARALLAX, at + n * (Astrometry.PARALLAX + 1));
    for (int i = 0; i < SourceBlock.MATRIX; i++) {
      boolean held = i / n == Astrometry.PARALLAX || i % n == Astrometry.PARALLAX;
      covariance[at + i] =
          held ? 0 : covariance[at + i] - row[i / n] * row[i % n] / row[Astrometry.PARALLAX];
    }
  }

  public boolean holdsParallax(int source) {
    return solved.get(source)
        && covariance[
                SourceBlock.MATRIX * source + (Astrometry.PARAMETERS + 1) * Astrometry.PARALLAX]
            == 0;
  }

  public void solve(int source, double[] rightHandSide, double[] out) {
    SourceBlock.solve(covariance, SourceBlock.MATRIX * source, rightHandSide, out);
  }

  /** A source's own covariance. */
  public DMatrixRMaj of(int source) {
    return Small.at(
        covariance, SourceBlock.MATRIX * source, Astrometry.PARAMETERS, Astrometry.PARAMETERS);
  }
}
