package org.sphaera.report.study;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.driver.StudyResult.Figures;
import org.sphaera.driver.StudyResult.Global;
import org.sphaera.driver.StudyResult.Row;

/**
 * Something that a study measures in each run.
 *
 * @param name the stem of its figure's file
 * @param label what it is, with its unit
 * @param ideal the value of a faultless solution, or NaN
 */
public record StudyQuantity(
    String name,
    String title,
    String label,
    String caption,
    double ideal,
    Function<Figures, Reading> reading) {

  /** What one run gave: a value, its formal counterpart and its standard error, or NaN. */
  record Reading(double value, double formal, double error) {
    static Reading of(double value) {
      return new Reading(value, Double.NaN, Double.NaN);
    }
  }

  /**
   * The mean over some runs.
   *
   * @param error of that mean: from the runs' scatter, but no less than their own errors imply,
   *     because a few draws may agree by chance
   * @param converged whether they all did
   */
  public record Average(double value, double formal, double error, boolean converged) {}

  static final StudyQuantity PARALLAX_ERROR =
      error("parallax-error", "Parallax error", "µas", "", "parallax");

  static final StudyQuantity PROPER_MOTION_ERROR =
      error(
          "proper-motion-error",
          "Proper-motion error",
          "µas/yr",
          ", per coordinate",
          "pmra",
          "pmdec");

  static final StudyQuantity NORMALISED_ERROR =
      new StudyQuantity(
          "normalised-error",
          "Parallax error over formal error",
          "RMS ratio",
          "Each source's error is divided by its own formal error. Above 1, the formal errors are too small.",
          1,
          figures -> Reading.of(rms(figures.rmsNormalisedError(), "parallax")));

  static final StudyQuantity ZERO_POINT =
      new StudyQuantity(
          "zero-point",
          "Parallax zero point",
          "Mean parallax error, µas",
          "The shift that all parallaxes share. A single run's bar takes the sources as independent, and may be too short.",
          0,
          figures ->
              new Reading(
                  figures.zeroPointUas(),
                  Double.NaN,
                  rms(figures.rmsFormalErrorUas(), "parallax")
                      / Math.sqrt((double) (figures.sources() - figures.unsolvedSources()))));

  static final StudyQuantity PASSES =
      new StudyQuantity(
          "passes",
          "Passes",
          "Kernel passes",
          "A problem that ties the sky together less well needs more of them.",
          Double.NaN,
          figures -> Reading.of(figures.passes()));

  static final StudyQuantity SECONDS =
      new StudyQuantity(
          "seconds",
          "Time",
          "Seconds",
          "The wall time to simulate and to solve. The first run also warms up the JVM.",
          Double.NaN,
          figures -> Reading.of(figures.seconds()));

  /** All that these runs have, in the order of the page. */
  public static List<StudyQuantity> all(List<Row> rows) {
    Map<String, StudyQuantity> globals = new LinkedHashMap<>();
    rows.stream()
        .flatMap(row -> Stream.ofNullable(row.conclusion().figures()))
        .flatMap(figures -> figures.globals().stream())
        .forEach(
            global -> globals.putIfAbsent(global.name(), global(global.name(), global.unit())));
    List<Accuracy> bands = bands(rows);
    List<StudyQuantity> ends =
        bands.size() < 2
            ? List.of()
            : List.of(
                inBand("bright", bands.get(0), "parallax"),
                inBand("faint", bands.get(bands.size() - 1), "parallax"));
    return Stream.of(
            ends,
            List.of(
                PARALLAX_ERROR,
                ZERO_POINT,
                error("position-error", "Position error", "µas", ", per coordinate", "ra", "dec"),
                PROPER_MOTION_ERROR),
            globals.values(),
            List.of(
                NORMALISED_ERROR,
                new StudyQuantity(
                    "chi2",
                    "Goodness of fit",
                    "χ² per degree of freedom",
                    "Well above 1, the model or the weights do not describe the measurements.",
                    1,
                    figures -> Reading.of(figures.chi2PerDof())),
                PASSES,
                SECONDS))
        .<StudyQuantity>flatMap(Collection::stream)
        .toList();
  }

  /** One row for each band of magnitude that these runs have, the brightest first. */
  static List<Accuracy> bands(List<Row> rows) {
    Map<Double, Accuracy> bands = new TreeMap<>();
    rows.stream()
        .flatMap(row -> Stream.ofNullable(row.conclusion().figures()))
        .flatMap(figures -> figures.byMagnitude().stream())
        .forEach(band -> bands.put(band.from(), band));
    return List.copyOf(bands.values());
  }

  /** The error in the parameters whose names begin so, over the stars of a band. */
  static StudyQuantity inBand(String name, Accuracy band, String parameters) {
    return new StudyQuantity(
        name + "-parallax-error",
        "Parallax error, " + AccuracyBins.name(band),
        "RMS error, µas",
        "The RMS over these stars of the solution minus the truth, beside the RMS formal error.",
        Double.NaN,
        figures -> {
          List<Accuracy> rows =
              figures.byMagnitude().stream().filter(some -> some.from() == band.from()).toList();
          return new Reading(
              AccuracyBins.rmsUas(rows, parameters, Accuracy::rms),
              AccuracyBins.rmsUas(rows, parameters, Accuracy::formalError),
              Double.NaN);
        });
  }

  /** Empty if none of the runs has this quantity. */
  public Optional<Average> over(List<Row> rows) {
    List<Reading> readings =
        rows.stream()
            .flatMap(row -> Stream.ofNullable(row.conclusion().figures()))
            .map(reading)
            .filter(one -> Double.isFinite(one.value()))
            .toList();
    int count = readings.size();
    if (count == 0) {
      return Optional.empty();
    }
    double mean = sum(readings, Reading::value) / count;
    double own = Math.sqrt(sum(readings, one -> one.error() * one.error())) / count;
    double scatter = sum(readings, one -> Math.pow(one.value() - mean, 2)) / (count - 1);
    return Optional.of(
        new Average(
            mean,
            sum(readings, Reading::formal) / count,
            DoubleStream.of(own, Math.sqrt(scatter / count))
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN),
            rows.stream().noneMatch(row -> row.conclusion().status().equals("max-iterations"))));
  }

  private static StudyQuantity error(
      String name, String title, String unit, String aside, String... parameters) {
    return new StudyQuantity(
        name,
        title,
        "RMS error, " + unit,
        "The RMS over the sources of the solution minus the truth%s, beside the RMS formal error."
            .formatted(aside),
        Double.NaN,
        figures ->
            new Reading(
                rms(figures.rmsErrorUas(), parameters),
                rms(figures.rmsFormalErrorUas(), parameters),
                Double.NaN));
  }

  private static StudyQuantity global(String name, String unit) {
    Function<Global, Reading> miss = g -> new Reading(g.value() - g.truth(), Double.NaN, g.error());
    return new StudyQuantity(
        name,
        "Global parameter " + name,
        "Fitted minus true" + (unit.isEmpty() ? "" : ", " + unit),
        "A single run's bar is its formal error, with all correlations. About two bars in three should cross zero.",
        0,
        figures ->
            figures.globals().stream()
                .filter(global -> global.name().equals(name))
                .findFirst()
                .map(miss)
                .orElse(Reading.of(Double.NaN)));
  }

  private static double rms(Map<String, Double> values, String... parameters) {
    return Math.sqrt(
        Arrays.stream(parameters)
                .mapToDouble(parameter -> Math.pow(values.getOrDefault(parameter, Double.NaN), 2))
                .sum()
            / parameters.length);
  }

  private static double sum(List<Reading> readings, ToDoubleFunction<Reading> term) {
    return readings.stream().mapToDouble(term).sum();
  }
}
