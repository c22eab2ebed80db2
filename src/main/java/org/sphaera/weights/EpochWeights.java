package org.sphaera.weights;

import org.sphaera.api.Api;

/** How a single-source fit weighs its measurements. */
@Api
public enum EpochWeights {
  /** By the solver's own down-weighting and excess noise. */
  ROBUST,
  /** By their stated errors alone. */
  FORMAL,
  /**
   * As Gaia DR4 does: by the stated errors and the archive's excess noise, with a sixth parameter
   * for the colour.
   */
  ARCHIVE,
  /**
   * As {@link #ROBUST}, and with the noise that a transit's CCDs share, and the sixth parameter.
   */
  TRANSIT
}
