package org.sphaera.kernel.operator;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.BitSet;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.source.SourceFactors;

/**
 * What a solve for covariances adds to a cheap pass.
 *
 * @param rightHandSide five values for each source of a shard; or empty
 * @param watched the sources whose response is wanted, even if they are not primary
 * @param quiet whether the responses are all that is wanted, so that no source need act
 */
public record SourceLoad(double[] rightHandSide, BitSet watched, boolean quiet) {
  public SourceLoad(double[] rightHandSide, BitSet watched) {
    this(rightHandSide, watched, false);
  }

  /** For an ordinary pass. */
  public static final SourceLoad NONE = new SourceLoad(new double[0], new BitSet());

  /** The sources that respond to the instrument. */
  public BitSet responding(SourceFactors factors) {
    BitSet sources = (BitSet) watched.clone();
    sources.and(factors.solved());
    sources.or(factors.primary());
    return sources;
  }

  /** Whether a source acts on the instrument. One that is not primary does so only by its load. */
  public boolean acts(SourceFactors factors, int source) {
    return !quiet && (rightHandSide.length > 0 || factors.primary().get(source));
  }

  /** Adds a source's load to its right-hand side. */
  public void addTo(int source, double[] out) {
    if (rightHandSide.length > 0) {
      Sums.add(rightHandSide, PARAMETERS * source, out, 0, PARAMETERS);
    }
  }
}
