package org.sphaera.analysis;

import java.util.List;
import java.util.Locale;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Units;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.store.codec.Kind;

/**
 * Whether a global solution of epoch astrometry has better parallaxes than the single fits that it
 * began with. Their true errors are unknown, and are estimated in two ways, of which the larger
 * counts: from the error of the archive's attitude that the sample shows, and from how far the
 * solution has moved them.
 */
final class SingleFitGain {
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

  private SingleFitGain() {}

  /**
   * Adds a note, or a warning if the solution has lost.
   *
   * @param attitudeUas the RMS error of the archive's attitude that the sample shows
   */
  static void add(StoredRun run, double attitudeUas, List<String> notes, List<String> warnings) {

    double count = 0;
    double global = 0;
    double fromAttitude = 0;
    double moves = 0;
    double own = 0;
    for (int shard = 0; shard < run.shards(); shard++) {
      double[] alone =
          run.workspace.get(Kind.SOURCE_FACTORS, run.generations().normals(), shard).covariance();
      List<SolvedSource> sources = run.sources(shard, false);
      for (int i = 0; i < sources.size(); i++) {
        SolvedSource source = sources.get(i);
        Source.SingleFit single = source.source().singleFit();
        Quality quality = source.quality();
        if (source.primary() && single != null && quality != null) {
          // Sums are relative to each source's own variance, or the faintest would decide.
          double variance =
              alone[SourceBlock.MATRIX * i + (Astrometry.PARAMETERS + 1) * Astrometry.PARALLAX];
          double move =
              (source.astrometry().parallax() - single.astrometry().parallax()) * Units.UAS_PER_MAS;
          double error = source.formalError(Astrometry.PARALLAX);
          count++;
          own += 1 / variance;
          global += error * error / variance;
          fromAttitude +=
              1
                  + GEOMETRY
                      * attitudeUas
                      * attitudeUas
                      * run.scenario().get(Keys.STRIPS)
                      / quality.alongScan()
                      / variance;
          moves += move * move / variance;
        }
      }
    }
    if (count == 0) {
      return;
    }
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
