package org.sphaera.driver;

import org.sphaera.api.Api;

/** The parts of a run that can be written out. Tables take their format from the extension. */
@Api
public enum Export {
  CATALOGUE,
  START_CATALOGUE,
  OBSERVATIONS,
  ATTITUDE,
  /** The weighted design equations at the current solution, in Matrix Market format. */
  SYSTEM,
  /** A solved run's AL measurements in the columns of Gaia DR4, without attitude and effects. */
  EPOCH_ASTROMETRY,
  /** A row for each measurement of a solved run, with all that an effect may depend on. */
  RESIDUALS,
  /** The true stars of a simulated run. */
  TRUTH
}
