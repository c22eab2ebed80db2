package org.sphaera.report.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.sphaera.report.draw.Axis;
import org.sphaera.report.draw.Chart;
import org.sphaera.report.draw.Picture;
import org.sphaera.report.draw.Series;
import org.sphaera.scheme.Iteration;

/**
 * The same diagram for each run that it applies to, on common scales.
 *
 * @param name the stem of its files' names
 * @param caption how to read it
 */
public record Figure(String name, String title, String caption, List<Panel> panels) {

  /** One run's part of a figure. */
  public record Panel(Subject subject, Picture picture) {}

  /** A figure's words, before its pictures are known. */
  record Heading(String name, String title, String caption) {

    Figure chart(List<Subject> subjects, Axis x, Axis y, Function<Subject, List<Series>> series) {
      return charts(subjects, x, y, series, subject -> List.of());
    }

    /** A chart against the pass, with the SI and CG phases shaded. */
    Figure overPasses(List<Subject> subjects, Axis y, Function<Subject, List<Series>> series) {
      return charts(subjects, Axis.count("Pass"), y, series, Subject::iterations);
    }

    Figure of(List<Panel> panels) {
      return new Figure(name, title, caption, panels);
    }

    private Figure charts(
        List<Subject> subjects,
        Axis x,
        Axis y,
        Function<Subject, List<Series>> series,
        Function<Subject, List<Iteration>> shaded) {
      record Drawn(Subject subject, List<Series> series) {}
      List<Drawn> drawn = new ArrayList<>();
      DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
      DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
      for (Subject subject : subjects) {
        List<Series> shown =
            series.apply(subject).stream()
                .map(one -> one.shownOn(x, y))
                .filter(one -> one.x().length > 0)
                .toList();
        if (shown.stream().anyMatch(one -> one.style() != Series.Style.GUIDE)) {
          drawn.add(new Drawn(subject, shown));
          shown.forEach(one -> Arrays.stream(one.x()).forEach(xs));
          shown.forEach(
              one ->
                  DoubleStream.concat(Arrays.stream(one.bounds(-1)), Arrays.stream(one.bounds(1)))
                      .forEach(ys));
          shaded.apply(subject).forEach(iteration -> xs.accept(iteration.pass()));
        }
      }
      List<Panel> panels = new ArrayList<>();
      for (Drawn one : drawn) {
        Subject subject = one.subject();
        Chart.Frame frame = new Chart.Frame(x, x.range(xs), y, y.range(ys));
        String heading = subject.titled(title);
        panels.add(
            new Panel(subject, new Chart(heading, frame, one.series(), shaded.apply(subject))));
      }
      return of(panels);
    }
  }

  /** A comparison's files leave those of the single run alone. */
  public String fileName(Panel panel) {
    String letter = panel.subject().letter().toLowerCase(Locale.ROOT);
    return (letter.isEmpty() ? name : "compare-" + name + "-" + letter) + ".png";
  }
}
