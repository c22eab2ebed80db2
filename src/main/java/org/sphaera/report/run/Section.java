package org.sphaera.report.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sphaera.driver.Run;
import org.sphaera.report.draw.Html;

/**
 * A part of the page. Figures and tables that apply to no run are left out.
 *
 * @param tables each in a cell of the page's grid; in a comparison, A's and B's in turn
 */
public record Section(
    String id, String title, String lead, List<Figure> figures, List<List<Html>> tables) {

  public Section {
    figures = figures.stream().filter(figure -> !figure.panels().isEmpty()).toList();
  }

  /** The sections that have something to show, in the order of the page. */
  public static List<Section> all(List<Subject> subjects, List<Integer> mappedPasses) {
    List<Figure> truncation = new ArrayList<>(MapFigures.truncation(subjects, mappedPasses));
    // The paper's finding: when the faster run is all but done, what has the other left to do?
    List<Figure> finding =
        subjects.size() > 1 && !truncation.isEmpty()
            ? List.of(truncation.remove(truncation.size() - 1))
            : List.of();
    List<Figure> sky =
        new ArrayList<>(List.of(MapFigures.errors(subjects), MapFigures.moves(subjects)));
    sky.addAll(MapFigures.coverage(subjects));
    String caveat = caveat(subjects);
    return Stream.of(
            new Section("comparison", "Errors left at the same stage", caveat, finding, List.of()),
            new Section(
                "convergence", "Convergence", "", ConvergenceFigures.of(subjects), List.of()),
            new Section(
                "truncation",
                "Truncation errors",
                "The error that stopping early would have left. Mind the colour scale, which shrinks from pass to pass. "
                    + caveat,
                truncation,
                List.of()),
            new Section(
                "sky",
                "The sky",
                "All maps are equatorial Hammer–Aitoff projections of HEALPix cells: RA 0 is in the middle, east is left, and lines are 60° apart in RA and 30° in declination. Grey cells have no source.",
                sky,
                List.of()),
            new Section(
                "accuracy",
                "Errors and residuals",
                "",
                FitFigures.errors(subjects),
                tables(subjects, List.of(HtmlTables::accuracy, HtmlTables::misfits))),
            new Section(
                "patterns",
                "Patterns in the residuals",
                "",
                EffectFigures.residuals(subjects),
                List.of()),
            new Section("attitude", "The attitude", "", AttitudeFigures.of(subjects), List.of()),
            new Section(
                "outliers",
                "Outliers and excess noise",
                "",
                FitFigures.noise(subjects),
                tables(subjects, List.of(HtmlTables::outliers))),
            new Section(
                "calibration",
                "Calibration and globals",
                "",
                Stream.concat(
                        EffectFigures.fitted(subjects).stream(),
                        FitFigures.calibration(subjects).stream())
                    .toList(),
                tables(subjects, List.of(HtmlTables::globals))),
            new Section(
                "run",
                "Size and origin",
                "",
                List.of(),
                tables(subjects, List.of(HtmlTables::sizes, HtmlTables::origin))),
            new Section(
                "settings", "Settings", "", List.of(), List.of(HtmlTables.settings(subjects))))
        .filter(section -> !section.figures().isEmpty() || !section.tables().isEmpty())
        .toList();
  }

  private static String caveat(List<Subject> subjects) {
    List<Run> runs = subjects.stream().map(Subject::run).toList();
    return runs.stream().anyMatch(run -> run.hasCatalogue() && !run.summary().converged())
        ? "A run that has not converged is measured against its last pass, which understates its errors."
        : "";
  }

  private static List<List<Html>> tables(
      List<Subject> subjects, List<Function<Subject, List<Html>>> kinds) {
    return kinds.stream()
        .map(kind -> subjects.stream().map(kind).toList())
        .filter(row -> !row.stream().allMatch(List::isEmpty))
        .flatMap(List::stream)
        .toList();
  }
}
