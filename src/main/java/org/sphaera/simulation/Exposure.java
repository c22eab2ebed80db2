package org.sphaera.simulation;

import java.util.Locale;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The time that an image spends on one CCD, on which a real instrument's noise depends. */
public final class Exposure {
  private Exposure() {}

  /** In s. The scale widens the field as it slows the spin, and is left out. */
  public static double seconds(Scenario scenario) {
    return 3600
        * scenario.get(Keys.FIELD_AL_DEG)
        / scenario.get(Keys.STRIPS)
        / scenario.get(Keys.SPIN_ARCSEC_S);
  }

  /** What multiplies the standard errors. */
  static double noiseFactor(Scenario scenario) {
    return scenario.get(Keys.FOLLOWS_EXPOSURE)
        ? Math.sqrt(seconds(Scenario.DEFAULTS) / seconds(scenario))
        : 1;
  }

  /** Whether the exposure is neither the paper's nor Gaia's, while the noise is still theirs. */
  public static boolean changedAlone(Scenario scenario) {
    return !scenario.get(Keys.FOLLOWS_EXPOSURE)
        && scenario.get(Keys.NOISE_AL_UAS).equals(Keys.NOISE_AL_UAS.fallback())
        && seconds(scenario) != seconds(Scenario.DEFAULTS)
        && seconds(scenario) != seconds(Scenario.load("gaia"));
  }

  /** Tells a user that the noise has not followed. */
  public static String remark(Scenario scenario) {
    return String.format(
        Locale.ROOT,
        "The exposure on a CCD is %.3g s, and the noise does not follow it: a faster spin or more strips then give measurements for nothing. Set noise.follows_exposure = true to compare such missions fairly.",
        seconds(scenario));
  }
}
