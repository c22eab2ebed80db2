package org.sphaera.driver;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;
import org.sphaera.comparison.Accuracy;

/**
 * A run in figures, as {@code summary.json} has it; docs/formats.md explains each. What is unknown
 * is NaN, and what does not apply is null or empty.
 *
 * @param status {@code converged}, {@code max-iterations}, {@code failed} or {@code unfinished}
 * @param rmsErrorUas by parameter, over the solved sources that are not simulated binaries
 * @param movedUas by parameter, the RMS distance from the previous cycle's catalogue
 * @param lineage the directories of the earlier cycles, oldest first
 * @param byMagnitude the errors in a few bands of magnitude, the brightest first
 * @param movedFromSingleFitsUas by parameter, the RMS distance from the fits on the archive's
 *     attitude
 */
@Api
public record Summary(
    String status,
    String reason,
    long sources,
    long primarySources,
    long unsolvedSources,
    long observationsAl,
    long observationsAc,
    long unknowns,
    int passes,
    int exactPasses,
    int weightUpdates,
    int errorPasses,
    double chi2,
    long dof,
    double truncationEstimateUas,
    Seconds seconds,
    Map<String, Double> rmsErrorUas,
    Map<String, Double> rmsFormalErrorUas,
    Map<String, Double> movedUas,
    @Nullable Outliers outliers,
    @Nullable Binaries binaries,
    Map<String, Global> globals,
    List<String> lineage,
    List<InputFile> inputs,
    List<String> notes,
    List<String> warnings,
    Map<String, Double> movedFromSingleFitsUas,
    @Nullable Attitude attitude,
    @Nullable Prior prior,
    List<Accuracy> byMagnitude,
    @Nullable Shared shared) {

  /**
   * The solved attitude, over the times at which primary sources were seen. Angles are in uas.
   *
   * @param rmsErrorAlUas against a simulation's true attitude; likewise {@code rmsErrorAcUas}
   * @param rmsCorrectionAlUas the AL departure from the reference attitude
   * @param priorMas of a run from epoch astrometry, as are the next two
   * @param constrainedShare of the mission's time, in which the measurements outweigh that prior
   * @param medianErrorAlUas the formal error of the AL attitude, with the sources taken as known
   * @param clanks found in the residuals, as are {@code hits}
   */
  public record Attitude(
      double knotIntervalS,
      double rmsErrorAlUas,
      double rmsErrorAcUas,
      double rmsCorrectionAlUas,
      double priorMas,
      double constrainedShare,
      double medianErrorAlUas,
      long clanks,
      long hits) {}

  /**
   * The standard errors that all sources have in common, which the formal errors include. One that
   * no solution can know is NaN.
   *
   * @param orientationUas of the frame, as the RMS shift of a position in one coordinate
   * @param spinUasYr likewise, of a proper motion
   * @param parallaxUas of the zero point
   * @param frameSources those that fix the frame; 0 if a prior does
   * @param quasarParallaxUas the quasars' mean parallax, which should be 0; NaN without quasars
   * @param inherits what the solution takes over with unknown errors, in words; or empty
   * @param errorsKnownTo the RMS share by which the formal errors may be off; NaN if they are own
   *     blocks
   */
  public record Shared(
      double orientationUas,
      double spinUasYr,
      double parallaxUas,
      long frameSources,
      double quasarParallaxUas,
      double quasarParallaxErrorUas,
      String inherits,
      double errorsKnownTo) {
    /** The figures that are known, and what is inherited, in words. */
    public String describe() {
      StringJoiner text = new StringJoiner(", ");
      double[] values = {orientationUas, spinUasYr, parallaxUas};
      List<String> forms =
          List.of("orientation %s uas", "spin %s uas/yr", "parallax zero point %s uas");
      IntStream.range(0, values.length)
          .filter(i -> Double.isFinite(values[i]))
          .forEach(
              i ->
                  text.add(
                      forms
                          .get(i)
                          .formatted(
                              new BigDecimal(values[i], new MathContext(2)).toPlainString())));
      String inherited = "the run inherits " + inherits + ", with errors that it cannot know";
      return inherits.isEmpty()
          ? text.setEmptyValue("not known").toString()
          : text.length() == 0 ? inherited : text + "; " + inherited;
    }
  }

  /** The sources that a prior catalogue has and lacks, and those that disagree with it. */
  public record Prior(long matched, long unmatched, long conflicts) {}

  /** Wall time; {@code simulate} is that of the import for a run made from tables. */
  public record Seconds(double simulate, double solve) {}

  /** Among the measurements of sources that are not simulated binaries. */
  public record Outliers(long injected, long found, long falseAlarms) {}

  /** Simulated binaries, and those with a significant excess noise. */
  public record Binaries(long injected, long found) {}

  /** A global parameter in its own unit. */
  public record Global(double value, double error, double truth) {}

  /** A file that the run was made from. */
  public record InputFile(String role, String path, String sha256) {}

  public boolean converged() {
    return status.equals("converged");
  }
}
