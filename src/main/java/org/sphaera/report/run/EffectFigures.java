package org.sphaera.report.run;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.driver.Inside;
import org.sphaera.driver.Run;
import org.sphaera.effects.Effects;
import org.sphaera.report.compare.Diagram;
import org.sphaera.report.draw.Axis;
import org.sphaera.report.draw.Series;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.statistics.ResidualProfile;

/**
 * The loop of calibration: what is left in the residuals, and what the user's effects have taken.
 */
final class EffectFigures {
  private static final int MOST_FIGURES = 12;
  private static final int MOST_CELLS = 150;

  private EffectFigures() {}

  static List<Figure> residuals(List<Subject> subjects) {
    IdentityHashMap<Subject, List<ResidualProfile>> profiles = new IdentityHashMap<>();
    subjects.forEach(subject -> profiles.put(subject, subject.run().residualProfiles()));
    record By(String variable, String name, Axis axis, String caption) {}
    return Stream.of(
            new By(
                "g_mag",
                "magnitude",
                Axis.tight("G (mag)"),
                "A slope or a step calls for a term in g_mag."),
            new By(
                "nu_eff",
                "colour",
                Axis.tight("Effective wavenumber (1/µm)"),
                "A slope calls for a term in nu_eff."),
            new By(
                "year",
                "time",
                Axis.tight("Time (Julian year)"),
                "What both fields share goes into the attitude, so a change of the basic angle shows as a mirror image."),
            new By(
                "spin_phase",
                "spin phase",
                Axis.tight("Spin phase (rad)"),
                "Waves of opposite sign are harmonics of the basic angle."),
            new By(
                "ccd",
                "CCD",
                Axis.count("CCD"),
                "The CCDs are counted strip by strip, and row by row. Offsets call for fit.calibration."))
        .map(
            by ->
                new Figure.Heading(
                        "residuals-by-" + by.name.toLowerCase(Locale.ROOT).replace(' ', '-'),
                        "Residuals by " + by.name,
                        "The primary sources' mean along-scan residual, with its error. "
                            + by.caption)
                    .chart(
                        subjects,
                        by.axis,
                        Axis.linear("Mean residual (µas)"),
                        subject ->
                            profiles.getOrDefault(subject, List.of()).stream()
                                .filter(profile -> profile.variable().equals(by.variable))
                                .map(
                                    profile ->
                                        new Series(
                                            profile.following()
                                                ? "following field"
                                                : "preceding field",
                                            Series.Style.DOTS,
                                            profile.at(),
                                            profile.meanUas(),
                                            profile.errorUas()))
                                .toList()))
        .toList();
  }

  /** Of a run from epoch astrometry whose quasars were held at zero parallax. */
  static List<Figure> bias(List<Subject> subjects) {
    record By(String bins, String name, Axis axis) {}
    return Stream.of(
            new By(AccuracyBins.MAGNITUDE, "magnitude", Axis.tight("G (mag)")),
            new By(AccuracyBins.COLOUR, "colour", Axis.tight("Effective wavenumber (1/µm)")),
            new By(AccuracyBins.LATITUDE, "latitude", Axis.tight("Ecliptic latitude (deg)")))
        .map(
            by ->
                new Figure.Heading(
                        "bias-by-" + by.name,
                        "Parallax bias by " + by.name,
                        "The mean in each bin. Stars and quasars differ in their other properties, and so may their means.")
                    .chart(
                        subjects,
                        by.axis,
                        Axis.linear("Bias (µas)"),
                        subject ->
                            subject.survey().quasarBias.rows().isEmpty()
                                ? List.of()
                                : List.of(
                                    Diagram.mean(
                                        subject.survey().starBias.rows(),
                                        by.bins,
                                        "stars, fitted",
                                        Series.Style.LINE),
                                    Diagram.mean(
                                        subject.survey().quasarBias.rows(),
                                        by.bins,
                                        "quasars, measured",
                                        Series.Style.DOTS))))
        .toList();
  }

  /** A figure for each of the first terms that have cells. Globals have a table instead. */
  static List<Figure> fitted(List<Subject> subjects) {
    record Term(String effect, int number) {
      List<Run.Fitted> cells(Subject subject) {
        return subject.fitted(all -> all.inCells(effect, term -> term == number - 1));
      }
    }
    Map<Term, String> formulas = new LinkedHashMap<>();
    for (Subject subject : subjects) {
      Effects effects = Inside.stored(subject.run()).problem().effects();
      for (int member = 0; member < effects.members().size(); member++) {
        Effects.Member one = effects.members().get(member);
        if (!one.own()) {
          continue;
        }
        List<String> terms = subject.run().scenario().get(new EffectKeys(one.name()).terms());
        for (int term = 0; term < effects.terms(member); term++) {
          formulas.putIfAbsent(
              new Term(one.name(), term + 1),
              term < terms.size() ? terms.get(term) : "a plug-in's term");
        }
      }
    }
    return formulas.entrySet().stream()
        .filter(
            entry ->
                subjects.stream().anyMatch(subject -> !entry.getKey().cells(subject).isEmpty()))
        .limit(MOST_FIGURES)
        .map(
            entry -> {
              Term term = entry.getKey();
              return new Figure.Heading(
                      "effect-%s-%d".formatted(term.effect, term.number),
                      "Effect %s, term %d".formatted(term.effect, term.number),
                      "The parameter of %s with its error, for up to %d of the cells, in the order of calibration.csv."
                          .formatted(entry.getValue(), MOST_CELLS))
                  .chart(
                      subjects,
                      Axis.count("Cell"),
                      Axis.linear("Value (mas for a term of 1)"),
                      subject -> cells(term.cells(subject)));
            })
        .toList();
  }

  private static List<Series> cells(List<Run.Fitted> cells) {
    int step = 1 + (cells.size() - 1) / MOST_CELLS;
    int[] shown =
        IntStream.iterate(0, n -> n < cells.size(), n -> n + step)
            .filter(n -> cells.get(n).error() > 0)
            .toArray();
    double[] numbers = Arrays.stream(shown).mapToDouble(n -> n + 1).toArray();
    Function<ToDoubleFunction<Run.Fitted>, double[]> column =
        value -> Arrays.stream(shown).mapToObj(cells::get).mapToDouble(value).toArray();
    return List.of(
        new Series(
            "fitted",
            Series.Style.DOTS,
            numbers,
            column.apply(Run.Fitted::value),
            column.apply(Run.Fitted::error)),
        new Series("true", Series.Style.GUIDE, numbers, column.apply(Run.Fitted::truth)));
  }
}
