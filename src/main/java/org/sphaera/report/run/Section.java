package org.sphaera.report.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sphaera.driver.Run;
import org.sphaera.report.compare.Diagram;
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
                "misfits",
                "Stars that do not move like single ones",
                "",
                FitFigures.misfits(subjects),
                tables(subjects, List.of(HtmlTables::candidates))),
            new Section(
                "bias",
                "The archive's parallax bias",
                "The parallaxes of single fits on the archive's attitude and calibration, minus this run's. The quasars were held at zero, so they measure the bias. The stars show what the fitted terms have taken out of the catalogue.",
                EffectFigures.bias(subjects),
                List.of()),
            new Section(
                "accuracy",
                "Accuracy",
                "",
                with(Figure.of(Diagram.ACCURACY, subjects), FitFigures.errors(subjects)),
                tables(subjects, List.of(HtmlTables::byMagnitude, HtmlTables::accuracy))),
            new Section(
                "frame",
                "The frame and the quasars",
                "All sources share the frame's errors and the parallax zero point, so no mean over them removes these. The uncertainties here are estimates; 'sphaera compare' solves for the exact ones.",
                Figure.of(Diagram.SHARED, subjects),
                tables(subjects, List.of(HtmlTables::shared, HtmlTables::frame))),
            new Section(
                "patterns",
                "Residuals",
                "",
                with(EffectFigures.residuals(subjects), FitFigures.residuals(subjects)),
                tables(subjects, List.of(HtmlTables::misfits))),
            new Section(
                "sky",
                "The sky",
                "All maps are equatorial Hammer–Aitoff projections of HEALPix cells: RA 0 is in the middle, east is left, and lines are 60° apart in RA and 30° in declination. Grey cells have no source.",
                sky,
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
                "convergence",
                "Convergence",
                "Dotted lines mark the exact passes, which read the measurements. The cheap passes between them work on a linear copy of the problem, and cannot get closer than that copy is true. So a curve may level off into a plateau, and falls again, or first jumps, once an exact pass has renewed the copy or the weights.",
                ConvergenceFigures.of(subjects),
                List.of()),
            new Section(
                "truncation",
                "Truncation errors",
                "The error that stopping early would have left. Mind the colour scale, which shrinks from pass to pass. "
                    + caveat,
                truncation,
                List.of()),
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

  private static List<Figure> with(List<Figure> figures, Figure last) {
    return Stream.concat(figures.stream(), Stream.of(last)).toList();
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
