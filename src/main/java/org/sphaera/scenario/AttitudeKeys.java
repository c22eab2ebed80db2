package org.sphaera.scenario;

import static org.sphaera.scenario.Key.flag;
import static org.sphaera.scenario.Key.number;

/**
 * The scenario keys of the attitude: what the solver may assume of it, and what the true one does.
 */
public final class AttitudeKeys {
  public static final Key<Boolean> ALONG_SCAN_ONLY =
      flag(
          "attitude.along_scan_only",
          false,
          "Whether only the AL attitude is corrected, within `attitude.prior_mas`, which then fixes the frame. An import of epoch astrometry sets it.");
  public static final Key<Double> PRIOR_MAS =
      number(
          "attitude.prior_mas",
          0.05,
          0,
          100,
          "For epoch astrometry: the RMS by which the AL attitude may depart from the archive's. 0 holds it fixed.");

  private AttitudeKeys() {}
}
