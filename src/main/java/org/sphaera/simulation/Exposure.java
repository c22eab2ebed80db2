package org.sphaera.simulation;

import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The time that an image spends on one CCD, on which a real instrument's noise depends. */
final class Exposure {
  private Exposure() {}

  /** In s. The scale widens the field as it slows the spin, and is left out. */
  private static double seconds(Scenario scenario) {
    return 3600
        * scenario.get(Keys.FIELD_AL_DEG)
        / scenario.get(Keys.STRIPS)
        / scenario.get(Keys.SPIN_ARCSEC_S);
  }

  /** What multiplies the standard errors. */
  static double noiseFactor(Scenario scenario) {
    double ratio = scenario.get(Keys.EXPOSURE_S) / seconds(scenario);
    return scenario.get(Keys.FOLLOWS_EXPOSURE) && Math.abs(ratio - 1) > 1e-12
        ? Math.sqrt(ratio)
        : 1;
  }
}
