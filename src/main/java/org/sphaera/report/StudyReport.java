package org.sphaera.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.sphaera.report.draw.Html.tag;

import java.io.IOException;
import java.nio.file.Files;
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
import org.sphaera.error.RunFailedException;
import org.sphaera.file.AtomicFile;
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
 * again as PNG files in {@code figures/}.
 */
@Api
public final class StudyReport {
  private final StudyResult result;
  private final List<StudyAxis> axes;
  private final Map<String, byte[]> images = new LinkedHashMap<>();

  private StudyReport(StudyResult result) {
    this.result = result;
    axes = StudyAxis.all(result.study());
  }

  /** Writes the report into the study's directory, and returns the page's path. */
  public static Path write(StudyResult result) {
    Palette.requireFonts();
    StudyReport report = new StudyReport(result);
    String html = report.html();
    Path page = result.directory().resolve(Report.FILE_NAME);
    OwnFiles.requireReplaceable(page);
    Path figures = result.directory().resolve("figures");
    try {
      Files.createDirectories(figures);
      for (Map.Entry<String, byte[]> image : report.images.entrySet()) {
        AtomicFile.write(figures.resolve(image.getKey()), image.getValue());
      }
      AtomicFile.write(page, html.getBytes(UTF_8));
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot write %s and its figures (%s); make room".formatted(page, e), e);
    }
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

  private Optional<Html> against(StudyAxis axis) {
    Map<String, List<Row>> groups =
        result.rows().stream()
            .collect(
                Collectors.groupingBy(
                    row -> otherValues(axis, row), LinkedHashMap::new, Collectors.toList()));
    boolean pooled = groups.size() > Palette.CURVES.size();
    List<Html> figures = new ArrayList<>();
    for (StudyQuantity quantity : StudyQuantity.all(result.rows())) {
      List<Curve> curves = new ArrayList<>();
      (pooled ? Map.of("", result.rows()) : groups)
          .forEach((name, rows) -> curves.add(curve(name, rows, axis, quantity)));
      if (curves.stream().anyMatch(curve -> !curve.points().isEmpty())) {
        figures.add(figure(new StudyChart(quantity, axis, curves)));
      }
    }
    String lead;
    if (pooled) {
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
    String name = chart.quantity().name() + "-" + chart.axis().label();
    byte[] png = chart.png();
    images.put(name + ".png", png);
    return tag(
            "figure",
            Page.image(png, chart.quantity().title() + ": " + chart.description()),
            tag("figcaption", tag("b", chart.quantity().title(), ". "), chart.quantity().caption()))
        .with("id", "figure-" + name);
  }

  private static Html section(String id, String title, String lead, Html content) {
    return tag("section", tag("h2", title), tag("p", lead).with("class", "lead"), content)
        .with("id", id);
  }
}
