package org.sphaera.driver;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;
import org.sphaera.comparison.Accuracy;
import org.sphaera.study.StudyDirectory;
import org.sphaera.study.VariationText;

/**
 * What a {@link Study} found, as its study.csv has it.
 *
 * @param rows by combination, and within each by draw
 */
@Api
public record StudyResult(Study study, Path directory, List<Row> rows) {

  /**
   * One run.
   *
   * @param name of its folder under {@code runs/}: the numbers of its combination and its draw
   * @param places for each of the study's variations, the place of this run's value, from 0
   * @param draw counted from 1
   */
  public record Row(
      String name, List<Integer> places, int draw, long noiseSeed, Conclusion conclusion) {}

  /**
   * How a run ended.
   *
   * @param status {@code converged}, {@code max-iterations} or {@code failed}
   * @param message why it did not converge, and its warnings; empty if all is well
   * @param figures null if it failed
   */
  public record Conclusion(String status, String message, @Nullable Figures figures) {
    public boolean converged() {
      return status.equals("converged");
    }
  }

  /**
   * A run's figures. Errors are over the solved sources that are not simulated binaries, and the
   * maps are by parameter.
   *
   * @param seconds the wall time to simulate and to solve
   * @param rmsNormalisedError of each source's error over its own formal error
   * @param zeroPointUas the mean error of the parallaxes
   * @param globals the fitted global parameters
   * @param byMagnitude as in {@link Summary}
   */
  public record Figures(
      long sources,
      long unsolvedSources,
      int passes,
      double seconds,
      double chi2PerDof,
      Map<String, Double> rmsErrorUas,
      Map<String, Double> rmsFormalErrorUas,
      Map<String, Double> rmsNormalisedError,
      double zeroPointUas,
      List<Global> globals,
      List<Accuracy> byMagnitude) {}

  /** A fitted global parameter, in its own unit. Its error is NaN unless the run converged. */
  public record Global(String name, String unit, double value, double error, double truth) {}

  /** The folder with a run's catalogue.csv, truth.csv and other results. */
  public Path directory(Row row) {
    return StudyDirectory.runFolder(directory, row.name());
  }

  /** The values of a run's varied keys, as in {@code seed=2, solver.scheme=cg}. */
  public String settings(Row row) {
    return VariationText.describe(study.variations(), row.places());
  }
}
