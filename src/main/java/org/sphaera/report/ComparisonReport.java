package org.sphaera.report;

import static org.sphaera.report.draw.Html.tag;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;
import org.sphaera.comparison.Comparison;
import org.sphaera.export.ComparisonTables;
import org.sphaera.report.compare.Diagram;
import org.sphaera.report.compare.FrameText;
import org.sphaera.report.draw.Chart;
import org.sphaera.report.draw.Gallery;
import org.sphaera.report.draw.Html;
import org.sphaera.report.draw.Numbers;
import org.sphaera.report.draw.Picture;
import org.sphaera.report.run.Page;

/**
 * Writes what {@code compare} leaves: its tables, a page, and the page's charts in {@code
 * figures/}.
 */
@Api
public final class ComparisonReport {
  private ComparisonReport() {}

  /** Writes into a folder, which is made if need be, and returns the page's path. */
  public static Path write(Comparison comparison, Path folder) {
    return write(comparison, folder, null);
  }

  /** Likewise, with the differences in a table of any format too. */
  public static Path write(Comparison comparison, Path folder, @Nullable Path differences) {
    ComparisonTables.write(comparison, folder, differences);
    Map<String, Picture> charts = new HashMap<>();
    Stream.concat(Diagram.ACCURACY.stream(), Diagram.SHARED.stream())
        .forEach(
            d ->
                Chart.alike(
                        d.x(),
                        d.y(),
                        List.of(d.series().apply(comparison)),
                        i -> d.title(),
                        i -> List.of())
                    .get(0)
                    .ifPresent(chart -> charts.put(d.name(), chart)));
    Gallery gallery = new Gallery(charts);
    Function<List<Diagram>, Html> figures =
        diagrams ->
            Page.grid(
                diagrams.stream()
                    .filter(d -> charts.containsKey(d.name()))
                    .map(
                        d ->
                            Page.figure(
                                d.name(),
                                d.title(),
                                d.caption(),
                                gallery.image(d.name(), d.title())))
                    .toList());
    String html =
        Page.document(
            comparison.first() + " minus " + comparison.second(),
            "Sphaera comparison",
            verdict(comparison),
            Page.section(
                "frame",
                "The frame and the zero point",
                "Weighted, and without outliers. The axes are those of the ICRS; frame.csv has the figures in full.",
                FrameText.frameTable(comparison.frame()),
                comparison.frameByMagnitude().stream()
                    .map(
                        band ->
                            tag(
                                "div",
                                tag(
                                    "h3",
                                    band.name()
                                        + ": "
                                        + Numbers.count(band.sources())
                                        + " sources"),
                                FrameText.frameTable(band.frame())))
                    .toList(),
                figures.apply(Diagram.SHARED)),
            comparison.outliers().isEmpty()
                ? List.of()
                : Page.section(
                    "outliers",
                    "The stars that differ most",
                    "Their differences less the frame, in mas and mas/yr. differences.csv has a row for every star.",
                    FrameText.outlierTable(comparison.outliers())),
            Page.section(
                "accuracy",
                "Accuracy",
                "The RMS differences in µas and µas/yr, outliers included. In brackets are the formal errors of both catalogues together.",
                FrameText.accuracyTable(comparison.bands()),
                figures.apply(Diagram.ACCURACY)));
    Path page = folder.resolve(Report.FILE_NAME);
    gallery.write(folder.resolve("figures"), page, html);
    return page;
  }

  private static Html verdict(Comparison comparison) {
    String epoch =
        Double.isNaN(comparison.epoch()) ? "" : " at J" + Numbers.digits(comparison.epoch(), 7);
    return tag(
            "div",
            tag("h2", Numbers.count(comparison.sources()) + " sources compared" + epoch),
            comparison.disagreement().isEmpty()
                ? List.of()
                : tag("p", tag("b", comparison.disagreement().replace("uas", "µas")))
                    .with("class", "warning"),
            tag("p", FrameText.finding(comparison)),
            FrameText.ends(comparison.bands(), "from the reference").stream()
                .map(text -> tag("p", text))
                .toList(),
            comparison.notes().stream()
                .map(text -> tag("p", "Note: ", text).with("class", "note"))
                .toList())
        .with("id", "verdict")
        .with(
            "class",
            comparison.disagreement().isEmpty() ? "verdict converged" : "verdict doubtful");
  }
}
