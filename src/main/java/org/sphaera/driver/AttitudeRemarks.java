package org.sphaera.driver;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.List;
import java.util.Locale;
import org.sphaera.driver.output.ResidualFindings;

/** What a summary says of the attitude in words. */
final class AttitudeRemarks {
  /** A correction of so many times its prior is held back by that prior. */
  private static final double BEYOND_PRIOR = 1.5;

  private AttitudeRemarks() {}

  static void add(Summary.Attitude attitude, List<String> notes, List<String> warnings) {
    if (attitude.priorMas() == 0) {
      notes.add("The attitude is held at the archive's, because attitude.prior_mas is 0.");
    } else if (attitude.priorMas() > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "With knots %.0f s apart, the sample constrains the AL attitude better than its prior of %.3g mas during %s of the time. Where stars were seen, the median formal error of the correction is %.2g mas.%s",
              attitude.knotIntervalS(),
              attitude.priorMas(),
              attitude.constrainedShare() < 0.01
                  ? "less than 1%"
                  : Math.round(100 * attitude.constrainedShare()) + "%",
              attitude.medianErrorAlUas() / UAS_PER_MAS,
              attitude.constrainedShare() < 0.5
                  ? " So sparse a sample mostly gives back the archive's solution."
                  : ""));
    }
    if (attitude.priorMas() > 0
        && attitude.rmsCorrectionAlUas() > BEYOND_PRIOR * attitude.priorMas() * UAS_PER_MAS) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The AL attitude departs from the archive's by %.2g mas RMS, which its prior of %.3g mas holds back; try a larger attitude.prior_mas.",
              attitude.rmsCorrectionAlUas() / UAS_PER_MAS,
              attitude.priorMas()));
    }
    if (attitude.clanks() + attitude.hits() > 0) {
      notes.add(
          "The residuals show %,d clanks and %,d hits, which %s lists."
              .formatted(attitude.clanks(), attitude.hits(), ResidualFindings.EVENTS_FILE));
    }
  }
}
