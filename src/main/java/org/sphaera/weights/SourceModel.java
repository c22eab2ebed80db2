package org.sphaera.weights;

import java.io.Serializable;

/**
 * What is fitted to one source's epoch astrometry.
 *
 * @param epoch the reference epoch, a Julian year
 * @param fitsColour whether the archive's weights, or those by transit, come with the archive's
 *     sixth parameter
 */
public record SourceModel(double epoch, EpochWeights weights, Motion motion, boolean fitsColour)
    implements Serializable {
  /** Five parameters, and under the archive's weights its sixth. */
  public SourceModel(double epoch, EpochWeights weights) {
    this(epoch, weights, Motion.LINEAR, true);
  }

  public SourceModel with(Motion other) {
    return new SourceModel(epoch, weights, other, fitsColour);
  }

  public boolean hasSixthParameter() {
    return fitsColour && (weights == EpochWeights.ARCHIVE || weights == EpochWeights.TRANSIT);
  }
}
