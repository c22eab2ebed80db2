package org.sphaera.kernel.prior;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.List;
import org.sphaera.astrometry.Source;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Scenario;

/**
 * The priors of a problem.
 *
 * @param onSources whether an earlier catalogue gives the sources a {@link SourcePrior} each
 * @param zeroParallax whether the frame's sources are held at their starting parallax, which is
 *     then 0
 * @param alongScanUas by which the AL attitude may depart from the archive's; NaN if it is free
 */
public record Priors(boolean onSources, boolean zeroParallax, double alongScanUas) {
  public static Priors of(Scenario scenario) {
    return new Priors(
        scenario.hasPriorCatalogue(),
        scenario.get(FrameKeys.ZERO_PARALLAX),
        scenario.get(AttitudeKeys.ALONG_SCAN_ONLY)
            ? scenario.get(AttitudeKeys.PRIOR_MAS) * UAS_PER_MAS
            : Double.NaN);
  }

  /** Whether the attitude is held near the archive's. */
  public boolean holdAttitude() {
    return !Double.isNaN(alongScanUas);
  }

  public boolean holdsParallax(Source source) {
    return zeroParallax && source.frameTarget() != null;
  }

  public Frame frame() {
    return onSources || holdAttitude() ? Frame.HELD : Frame.FREE;
  }

  /** The priors on the knots {@code from} up to {@code to}. */
  public List<KnotPrior> onKnots(Mission mission, int from, int to) {
    return holdAttitude()
        ? List.of(new AttitudePrior(), AlongScanPrior.of(mission, alongScanUas, from, to))
        : List.of(new AttitudePrior());
  }
}
