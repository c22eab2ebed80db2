package org.sphaera.analysis;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.List;
import java.util.Locale;
import org.sphaera.driver.Summary;
import org.sphaera.export.Results;

/** What a summary says of the attitude in words. */
final class AttitudeRemarks {
  /** A correction of so many times its prior is held back by that prior. */
  private static final double BEYOND_PRIOR = 1.5;

  private AttitudeRemarks() {}

  /** {@code shownUas} is the error of the archive's attitude that the measurements show. */
  static void add(
      Summary.Attitude attitude, double shownUas, List<String> notes, List<String> warnings) {
    if (attitude.priorMas() == 0) {
      notes.add("The attitude is held at the archive's, because attitude.prior_mas is 0.");
    } else if (attitude.priorMas() > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "With knots %.0f s apart, the sample constrains the AL attitude better than its prior of %.3g mas during %s of the time. Where stars were seen, the median formal error of the correction is %.2g mas.",
              attitude.knotIntervalS(),
              attitude.priorMas(),
              attitude.constrainedShare() < 0.01
                  ? "less than 1%"
                  : Math.round(100 * attitude.constrainedShare()) + "%",
              attitude.medianErrorAlUas() / UAS_PER_MAS));
    }
    if (attitude.priorMas() > 0 && shownUas > BEYOND_PRIOR * attitude.priorMas() * UAS_PER_MAS) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The AL attitude departs from the archive's by %.2g mas RMS, which its prior of %.3g mas holds back, so the formal errors are too small; solve again with attitude.prior_mas at that figure or a little above.",
              shownUas / UAS_PER_MAS,
              attitude.priorMas()));
    }
    if (attitude.clanks() + attitude.hits() > 0) {
      notes.add(
          "The residuals show %,d clank%s and %,d hit%s, which %s lists."
              .formatted(
                  attitude.clanks(),
                  attitude.clanks() == 1 ? "" : "s",
                  attitude.hits(),
                  attitude.hits() == 1 ? "" : "s",
                  Results.EVENTS));
    }
  }
}
