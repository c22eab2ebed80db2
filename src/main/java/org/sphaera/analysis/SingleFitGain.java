package org.sphaera.analysis;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.Quality;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;

/**
 * Whether a global solution of epoch astrometry has better parallaxes than the single fits that it
 * began with. Their true errors are unknown, and are estimated in two ways, of which the larger
 * counts: from the error of the archive's attitude that the sample shows, and from how far the
 * solution has moved them.
 */
final class SingleFitGain implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * A parallax's variance is about this many times that of one transit, over the number of
   * transits.
   */
  private static final double GEOMETRY = 4.5;

  /** The estimate is rough, so a smaller factor is neither a gain nor a loss. */
  private static final double CLEAR = 1.25;

  /**
   * What the solution adds to the errors may be one shared shift, whose square exceeds its mean so
   * many times in one run of 370.
   */
  private static final double CHANCE = 9;

  // Sums are relative to each source's own variance, or the faintest would decide.
  private double count;
  private double global;
  private double perMeasurement;
  private double moves;
  private double own;

  /** Takes a source, with its parallax's variance on a known attitude. */
  void add(SolvedSource source, double variance) {
    Quality quality = source.quality();
    if (source.primary()
        && !source.parallaxHeld()
        && source.source().singleFit() != null
        && quality != null) {
      double move = SkySurvey.moveUas(source);
      double error = source.formalError(Astrometry.PARALLAX);
      count++;
      own += 1 / variance;
      global += error * error / variance;
      perMeasurement += 1.0 / quality.alongScan() / variance;
      moves += move * move / variance;
    }
  }

  void addAll(SingleFitGain part) {
    count += part.count;
    global += part.global;
    perMeasurement += part.perMeasurement;
    moves += part.moves;
    own += part.own;
  }

  /**
   * Adds a note, or a warning if the solution has lost.
   *
   * @param attitudeUas the RMS error of the archive's attitude that the sample shows
   */
  void judge(StoredRun run, double attitudeUas, List<String> notes, List<String> warnings) {
    if (count == 0) {
      return;
    }
    double fromAttitude =
        count
            + GEOMETRY
                * attitudeUas
                * attitudeUas
                * run.scenario().get(Keys.STRIPS)
                * perMeasurement;
    double single = Math.max(fromAttitude, moves - CHANCE * (global - count));
    String figures =
        String.format(
            Locale.ROOT,
            "its parallaxes have errors of about %.3g uas, and theirs of about %.3g",
            Math.sqrt(global / own),
            Math.sqrt(single / own));
    if (single > CLEAR * CLEAR * global) {
      notes.add("The global solution has gained on the single fits: " + figures + ".");
    } else if (global > CLEAR * CLEAR * single) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The global solution has lost against the single fits: %s. The sample shows an attitude error of only about %.2g mas, and attitude.prior_mas allows more. Use 'sphaera fit', or lower that key to this figure.",
              figures,
              attitudeUas / Units.UAS_PER_MAS));
    } else {
      notes.add(
          "The global solution has neither gained nor lost much against the single fits: "
              + figures
              + ".");
    }
  }
}
