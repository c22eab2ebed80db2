package org.sphaera.report.run;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sphaera.report.compare.Diagram;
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
      List<Optional<Chart>> charts =
          Chart.alike(
              x,
              y,
              subjects.stream().map(series).toList(),
              i -> subjects.get(i).titled(title),
              i -> shaded.apply(subjects.get(i)));
      return of(
          IntStream.range(0, charts.size())
              .boxed()
              .flatMap(i -> charts.get(i).stream().map(chart -> new Panel(subjects.get(i), chart)))
              .toList());
    }
  }

  static List<Figure> of(List<Diagram> diagrams, List<Subject> subjects) {
    return diagrams.stream()
        .map(
            d ->
                new Heading(d.name(), d.title(), d.caption())
                    .chart(
                        subjects,
                        d.x(),
                        d.y(),
                        subject -> subject.comparison().map(d.series()).orElse(List.of())))
        .toList();
  }

  /** A comparison's files leave those of the single run alone. */
  public String stem(Panel panel) {
    String letter = panel.subject().letter().toLowerCase(Locale.ROOT);
    return letter.isEmpty() ? name : "compare-" + name + "-" + letter;
  }
}
