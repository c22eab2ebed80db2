package org.sphaera.report;

import static org.sphaera.report.run.Page.section;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sphaera.api.Api;
import org.sphaera.driver.StudyResult;
import org.sphaera.driver.StudyResult.Row;
import org.sphaera.report.draw.Gallery;
import org.sphaera.report.draw.Html;
import org.sphaera.report.draw.Palette;
import org.sphaera.report.run.Page;
import org.sphaera.report.study.StudyAxis;
import org.sphaera.report.study.StudyChart;
import org.sphaera.report.study.StudyChart.Curve;
import org.sphaera.report.study.StudyChart.Point;
import org.sphaera.report.study.StudyQuantity;
import org.sphaera.report.study.StudyTables;
import org.sphaera.scenario.Keys;
import org.sphaera.store.claim.OwnFiles;

/**
 * Writes a study's report: one HTML page with each figure against each varied key, and the figures
 * again as PNG and SVG files in {@code figures/}.
 */
@Api
public final class StudyReport {
  private final StudyResult result;
  private final List<StudyAxis> axes;
  private final Map<StudyAxis, List<StudyChart>> charts = new LinkedHashMap<>();
  private final Gallery gallery;

  private StudyReport(StudyResult result) {
    this.result = result;
    axes = StudyAxis.all(result.study());
    axes.forEach(axis -> charts.put(axis, charts(axis)));
    gallery =
        new Gallery(
            charts.values().stream()
                .flatMap(List::stream)
                .collect(Collectors.toMap(StudyReport::name, chart -> chart)));
  }

  /** Writes the report into the study's directory, and returns the page's path. */
  public static Path write(StudyResult result) {

    Path page = result.directory().resolve(Report.FILE_NAME);
    OwnFiles.requireReplaceable(page);
    StudyReport report = new StudyReport(result);
    report.gallery.write(result.directory().resolve("figures"), page, report.html());
    return page;
  }

  private String html() {
    StudyTables tables = new StudyTables(result);
    int draws = result.study().draws();
    List<Html> sections = new ArrayList<>();
    sections.add(
        section(
            "combinations",
            "Combinations",
            draws > 1
                ? "Means over "
                    + draws
                    + " draws of the noise, ± their standard errors. study.csv has every run."
                : "study.csv has these figures in full, and more. The zero point's error takes the sources as independent.",
            tables.combinations()));
    tables
        .byMagnitude()
        .ifPresent(
            table ->
                sections.add(
                    section(
                        "by-magnitude",
                        "Accuracy by magnitude",
                        "The RMS parallax error in µas, and after it that of a proper motion in µas/yr, with the formal errors in brackets.",
                        table)));
    axes.forEach(axis -> against(axis).ifPresent(sections::add));
    if (!tables.troubled().isEmpty()) {
      sections.add(
          section(
              "messages",
              "Failures and warnings",
              "A failed run is in no figure.",
              tables.messages()));
    }
    sections.add(
        section("study-settings", "Settings", "Any other key has its default.", tables.settings()));
    return Page.document(
        result.study().scenario().get(Keys.NAME), "Sphaera study", tables.verdict(), sections);
  }

  private Map<String, List<Row>> groups(StudyAxis axis) {
    return result.rows().stream()
        .collect(
            Collectors.groupingBy(
                row -> otherValues(axis, row), LinkedHashMap::new, Collectors.toList()));
  }

  private boolean pooled(StudyAxis axis) {
    return groups(axis).size() > Palette.CURVES.size();
  }

  private List<StudyChart> charts(StudyAxis axis) {
    List<StudyChart> drawn = new ArrayList<>();
    for (StudyQuantity quantity : StudyQuantity.all(result.rows())) {
      List<Curve> curves = new ArrayList<>();
      (pooled(axis) ? Map.of("", result.rows()) : groups(axis))
          .forEach((name, rows) -> curves.add(curve(name, rows, axis, quantity)));
      if (curves.stream().anyMatch(curve -> !curve.points().isEmpty())) {
        drawn.add(new StudyChart(quantity, axis, curves));
      }
    }
    return drawn;
  }

  private static String name(StudyChart chart) {
    return chart.quantity().name() + "-" + chart.axis().label();
  }

  private Optional<Html> against(StudyAxis axis) {
    List<Html> figures = charts.getOrDefault(axis, List.of()).stream().map(this::figure).toList();
    String lead;
    if (pooled(axis)) {
      lead =
          "The other keys have too many combinations for a curve each. A point is the mean over them all, and its bar takes in their differences too.";
    } else if (axis.variation() >= 0 && result.study().draws() > 1) {
      lead = "A point is the mean over the draws, and its bar the standard error of that mean.";
    } else {
      lead = "A point is one run.";
    }
    return figures.isEmpty()
        ? Optional.empty()
        : Optional.of(
            section(
                "against-" + axis.label(), "Against " + axis.label(), lead, Page.grid(figures)));
  }

  private String otherValues(StudyAxis axis, Row row) {
    return axes.stream()
        .filter(other -> other.variation() != axis.variation())
        .map(other -> other.label() + "=" + other.names().get(other.place(row)))
        .collect(Collectors.joining(", "));
  }

  private static Curve curve(String name, List<Row> rows, StudyAxis axis, StudyQuantity quantity) {
    List<Point> points = new ArrayList<>();
    rows.stream()
        .collect(Collectors.groupingBy(axis::place))
        .forEach(
            (place, same) ->
                quantity.over(same).ifPresent(average -> points.add(new Point(place, average))));
    points.sort(Comparator.comparingDouble(point -> axis.position(point.place())));
    return new Curve(name, points);
  }

  private Html figure(StudyChart chart) {
    StudyQuantity shown = chart.quantity();
    Html image = gallery.image(name(chart), shown.title() + ": " + chart.description());
    return Page.figure(name(chart), shown.title(), shown.caption(), image);
  }
}
