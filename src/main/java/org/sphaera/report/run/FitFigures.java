package org.sphaera.report.run;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;
import static org.sphaera.report.run.ConvergenceFigures.SYMBOLS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Tcb;
import org.sphaera.driver.Run;
import org.sphaera.effects.Calibration;
import org.sphaera.file.Words;
import org.sphaera.report.draw.Axis;
import org.sphaera.report.draw.Numbers;
import org.sphaera.report.draw.Series;
import org.sphaera.report.draw.Series.Style;
import org.sphaera.report.run.Figure.Heading;
import org.sphaera.statistics.Histogram;
import org.sphaera.statistics.ResidualStatistics;

/** How well the model fits: errors and residuals, outliers and excess noise, and calibration. */
final class FitFigures {
  /** About as many points in time as a chart can tell apart. */
  private static final int MOST_TIMES = 1000;

  private static final int MOST_MISFITS = 4;

  private static final Heading NORMALISED =
      new Heading(
          "normalised-errors",
          "Normalised errors",
          "Error over formal error. The curves should follow the unit normal. The end bins hold all beyond.");
  private static final Heading RESIDUALS =
      new Heading(
          "residuals",
          "Normalised residuals",
          "The primary sources' along-scan residuals over their formal errors. Wings above the unit normal are outliers or unmodelled noise; the end bins hold all beyond.");

  private static final Heading CCD_OFFSETS =
      new Heading(
          "ccd-offsets",
          "CCD offsets",
          "Each CCD's along-scan offset, averaged over the mission, row by row and within a row strip by strip.");
  private static final Pattern CCD_OFFSET =
      Pattern.compile("granule\\d+_([PF])_(row\\d+_strip\\d+)_al_legendre0");
  private static final Heading OUTLIERS =
      new Heading(
          "outliers",
          "Outliers per source",
          "Sources by the share of their measurements that is flagged. A tail to the right holds those that the model does not describe.");
  private static final Heading SOURCE_NOISE =
      new Heading(
          "source-excess-noise",
          "Excess noise of the sources",
          "The noise added to make a source's residuals fit, for those that have any. Small values arise by chance; a second hump holds binaries.");
  private static final Heading ATTITUDE_NOISE =
      new Heading(
          "attitude-excess-noise",
          "Excess noise of the attitude",
          "The noise added to all measurements of a time. Peaks mark stretches that the attitude spline cannot follow.");
  private static final Heading CALIBRATION =
      new Heading(
          "calibration",
          "Calibration",
          "The fitted geometry of the CCDs, a dot for each parameter.");
  private static final Heading CALIBRATION_ERRORS =
      new Heading(
          "calibration-errors",
          "Calibration errors",
          "The fitted values minus those that the simulation put in. They should scatter about zero.");

  private FitFigures() {}

  static Figure errors(List<Subject> subjects) {
    return NORMALISED.chart(
        subjects,
        Axis.tight("Error (formal errors)"),
        Axis.linear("Probability density"),
        FitFigures::normalisedErrors);
  }

  static Figure residuals(List<Subject> subjects) {
    return RESIDUALS.chart(
        subjects,
        Axis.tight("Residual (formal errors)"),
        Axis.log("Probability density"),
        FitFigures::residualDensity);
  }

  /** The residuals of the few sources that move least like single stars. Each has its own scale. */
  static List<Figure> misfits(List<Subject> subjects) {
    List<Figure> figures = new ArrayList<>();
    for (Subject subject : subjects) {
      for (Run.Misfit misfit : subject.misfits().stream().limit(MOST_MISFITS).toList()) {
        Series dots =
            new Series(
                "one CCD",
                Style.DOTS,
                Arrays.stream(misfit.time()).mapToDouble(Tcb::julianYear).toArray(),
                Arrays.stream(misfit.residualUas()).map(uas -> uas / UAS_PER_MAS).toArray());
        figures.add(
            new Heading(
                    "misfit-" + (figures.size() + 1),
                    "Source " + Words.shown(misfit.id(), 30),
                    "Its unit weight error is %s. Transits that lie off zero as a whole point to a companion; scatter within each transit points to the image."
                        .formatted(Numbers.brief(misfit.unitWeightError())))
                .chart(
                    List.of(subject),
                    Axis.tight("Time (Julian year)"),
                    Axis.linear("Along-scan residual (mas)"),
                    unused -> List.of(dots)));
      }
    }
    return figures;
  }

  static List<Figure> noise(List<Subject> subjects) {
    Axis sources = Axis.log("Sources in a bin");
    return List.of(
        OUTLIERS.chart(
            subjects, Axis.linear("Flagged measurements (%)"), sources, FitFigures::outliers),
        SOURCE_NOISE.chart(
            subjects, Axis.log("Excess noise (µas)"), sources, FitFigures::sourceNoise),
        ATTITUDE_NOISE.chart(
            subjects,
            Axis.tight("Time (Julian year)"),
            Axis.linear("Excess noise (µas)"),
            FitFigures::attitudeNoise));
  }

  static List<Figure> calibration(List<Subject> subjects) {
    Axis number = Axis.count("Parameter number");
    return List.of(
        CCD_OFFSETS.chart(
            subjects, Axis.count("CCD"), Axis.linear("Offset (mas)"), FitFigures::ccdOffsets),
        CALIBRATION.chart(
            subjects,
            number,
            Axis.linear("Value (mas)"),
            s -> calibration(s, "fitted", Run.Fitted::value)),
        CALIBRATION_ERRORS.chart(
            subjects,
            number,
            Axis.linear("Error (µas)"),
            s -> calibration(s, "fitted − true", f -> UAS_PER_MAS * (f.value() - f.truth()))));
  }

  private static List<Series> normalisedErrors(Subject subject) {
    List<Series> series = new ArrayList<>();
    for (Histogram errors : subject.survey().normalisedErrors) {
      series.add(
          new Series(SYMBOLS.get(series.size()), Style.LINE, errors.centres(), errors.density()));
    }
    series.add(unitNormal());
    return series;
  }

  private static List<Series> residualDensity(Subject subject) {
    Histogram counts =
        new Histogram(
            -ResidualStatistics.REACH, ResidualStatistics.REACH, subject.run().residualCounts());
    return List.of(
        new Series("residuals", Style.DOTS, counts.centres(), counts.density()), unitNormal());
  }

  private static Series unitNormal() {
    double[] x = IntStream.rangeClosed(-50, 50).mapToDouble(i -> i / 10.0).toArray();
    double[] y = Arrays.stream(x).map(z -> Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI)).toArray();
    return new Series("unit normal", Style.GUIDE, x, y);
  }

  private static List<Series> outliers(Subject subject) {
    Histogram shares = subject.survey().outlierShares;
    return subject.survey().outliers == 0
        ? List.of()
        : List.of(new Series("sources", Style.DOTS, shares.centres(), shares.sums()));
  }

  private static List<Series> sourceNoise(Subject subject) {
    Histogram logarithms = subject.survey().excessNoise;
    double[] noise = Arrays.stream(logarithms.centres()).map(log -> Math.pow(10, log)).toArray();
    return List.of(new Series("sources", Style.DOTS, noise, logarithms.sums()));
  }

  /** A long mission's bins are merged by their maximum, which keeps the peaks. */
  private static List<Series> attitudeNoise(Subject subject) {
    List<Run.NoiseBin> bins =
        subject.run().hasCatalogue() ? subject.run().attitudeNoise() : List.of();
    int merged = 1 + bins.size() / MOST_TIMES;
    double[] years = new double[(bins.size() + merged - 1) / merged];
    double[] noise = new double[years.length];
    Arrays.setAll(years, i -> Tcb.julianYear(bins.get(i * merged).start()));
    for (int i = 0; i < bins.size(); i++) {
      noise[i / merged] = Math.max(noise[i / merged], bins.get(i).excessNoiseUas());
    }
    if (noise.length > 0 && Arrays.stream(noise).allMatch(value -> value == 0)) {
      return List.of(new Series("none at any time", Style.LINE, years, noise));
    }
    String name = merged == 1 ? "each time bin" : "largest of " + merged + " time bins";
    return List.of(new Series(name, Style.LINE, years, noise));
  }

  private static List<Series> calibration(
      Subject subject, String name, ToDoubleFunction<Run.Fitted> value) {
    double[] values =
        subject.fitted(all -> all.inCells(Calibration.NAME, term -> true)).stream()
            .mapToDouble(value)
            .toArray();
    double[] numbers = IntStream.rangeClosed(1, values.length).asDoubleStream().toArray();
    return List.of(new Series(name, Style.DOTS, numbers, values));
  }

  private static List<Series> ccdOffsets(Subject subject) {
    List<Series> series = new ArrayList<>();
    List<Run.Fitted> fitted =
        subject.fitted(all -> all.inCells(Calibration.NAME, term -> term == 0));
    for (String field : List.of("preceding", "following")) {
      Map<String, DoubleSummaryStatistics> byCcd = new LinkedHashMap<>();
      for (Run.Fitted term : fitted) {
        Matcher name = CCD_OFFSET.matcher(term.parameter().name());
        if (name.matches() && name.group(1).equalsIgnoreCase(field.substring(0, 1))) {
          DoubleSummaryStatistics values =
              byCcd.computeIfAbsent(name.group(2), ccd -> new DoubleSummaryStatistics());
          DoubleStream.of(term.value()).filter(value -> term.error() > 0).forEach(values);
        }
      }
      double[] offsets =
          byCcd.values().stream()
              .mapToDouble(values -> values.getSum() / (double) values.getCount())
              .toArray();
      series.add(
          new Series(
              field + " field",
              Style.DOTS,
              IntStream.rangeClosed(1, offsets.length).asDoubleStream().toArray(),
              offsets));
    }
    return series;
  }
}
