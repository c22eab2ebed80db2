package org.sphaera.report.compare;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.comparison.Comparison;
import org.sphaera.report.draw.Axis;
import org.sphaera.report.draw.Series;
import org.sphaera.report.draw.Series.Style;

/**
 * A chart of a comparison, before its ranges are known.
 *
 * @param name the stem of its files' names
 * @param series none where the chart does not apply
 */
public record Diagram(
    String name,
    String title,
    String caption,
    Axis x,
    Axis y,
    Function<Comparison, List<Series>> series) {
  /** With fewer pairs, or sources, a bin's error bar would dwarf the chart. */
  private static final int LEAST_PAIRS = 300;

  private static final int LEAST_SOURCES = 5;

  private static final Axis MAGNITUDE = Axis.tight("G (mag)");
  private static final Axis LATITUDE = Axis.tight("Ecliptic latitude (deg)");
  private static final Axis BIAS = Axis.linear("Mean difference (µas)");

  /** How large the differences are. */
  public static final List<Diagram> ACCURACY =
      List.of(
          new Diagram(
              "errors-by-magnitude",
              "Parallax errors by magnitude",
              "The RMS in bins of one magnitude. The actual differences should follow the formal errors.",
              MAGNITUDE,
              Axis.log("RMS in parallax (µas)"),
              c -> sizes(c, AccuracyBins.MAGNITUDE, "parallax")),
          new Diagram(
              "motion-errors-by-magnitude",
              "Proper-motion errors by magnitude",
              "Likewise for the proper motions in right ascension and in declination.",
              MAGNITUDE,
              Axis.log("RMS in proper motion (µas/yr)"),
              c -> sizes(c, AccuracyBins.MAGNITUDE, "pmra", "pmdec")),
          new Diagram(
              "normalised-errors-by-magnitude",
              "Normalised errors by magnitude",
              "The RMS of each difference over its formal error. It is near 1 where the formal errors are right.",
              MAGNITUDE,
              Axis.linear("RMS (formal errors)"),
              c ->
                  Astrometry.NAMES.stream()
                      .map(
                          name ->
                              curve(
                                  c.accuracy(),
                                  AccuracyBins.MAGNITUDE,
                                  name,
                                  name,
                                  Style.LINE,
                                  Accuracy::rmsOverFormal))
                      .toList()),
          new Diagram(
              "errors-by-latitude",
              "Parallax errors by ecliptic latitude",
              "The scanning law sets the shape: the ecliptic gets the fewest observations.",
              LATITUDE,
              Axis.linear("RMS in parallax (µas)"),
              c -> sizes(c, AccuracyBins.LATITUDE, "parallax")));

  /** What they have in common. */
  public static final List<Diagram> SHARED =
      List.of(
          new Diagram(
              "zero-point-by-magnitude",
              "Parallax offset by magnitude",
              "The mean difference in each bin. Its bar takes the sources as independent.",
              MAGNITUDE,
              BIAS,
              c -> bias(c, AccuracyBins.MAGNITUDE)),
          new Diagram(
              "zero-point-by-colour",
              "Parallax offset by colour",
              "Likewise against the effective wavenumber; blue is to the right.",
              Axis.tight("Effective wavenumber (1/µm)"),
              BIAS,
              c -> bias(c, AccuracyBins.COLOUR)),
          new Diagram(
              "zero-point-by-latitude",
              "Parallax offset by ecliptic latitude",
              "A pattern here follows the scanning law.",
              LATITUDE,
              BIAS,
              c -> bias(c, AccuracyBins.LATITUDE)),
          new Diagram(
              "error-correlation",
              "Covariance of parallax errors",
              "Between two sources, against the angle between them. Neighbours share errors of the attitude, and so do sources a basic angle apart.",
              Axis.linear("Separation (deg)"),
              Axis.linear("Covariance (µas²)"),
              Diagram::covariance));

  private static List<Series> sizes(Comparison comparison, String by, String... parameters) {
    return Stream.of(parameters)
        .flatMap(
            name -> {
              String which = parameters.length == 1 ? "" : " " + name;
              return Stream.of(
                  curve(
                      comparison.accuracy(),
                      by,
                      name,
                      "formal" + which,
                      Style.LINE,
                      row -> Units.UAS_PER_MAS * row.formalError()),
                  curve(
                      comparison.accuracy(),
                      by,
                      name,
                      "actual" + which,
                      Style.DOTS,
                      row -> Units.UAS_PER_MAS * row.rms()));
            })
        .toList();
  }

  private static List<Series> bias(Comparison comparison, String by) {
    return List.of(mean(comparison.accuracy(), by, "parallax", Style.DOTS));
  }

  /** The mean difference of the parallaxes in each bin, with the error that their scatter gives. */
  public static Series mean(List<Accuracy> rows, String by, String name, Style style) {
    Series mean = curve(rows, by, "parallax", name, style, row -> Units.UAS_PER_MAS * row.mean());
    double[] errors =
        curve(
                rows,
                by,
                "parallax",
                "",
                Style.DOTS,
                row ->
                    Units.UAS_PER_MAS
                        * Math.sqrt(
                            (row.rms() * row.rms() - row.mean() * row.mean())
                                / (double) (row.sources() - 1)))
            .y();
    return new Series(
        name, mean.style(), mean.x(), mean.y(), style == Style.DOTS ? errors : new double[0]);
  }

  /** Without points if there is only one bin. */
  private static Series curve(
      List<Accuracy> all,
      String by,
      String parameter,
      String name,
      Style style,
      ToDoubleFunction<Accuracy> value) {
    List<Accuracy> rows =
        all.stream()
            .filter(
                row ->
                    row.by().equals(by)
                        && row.parameter().equals(parameter)
                        && (row.sources() >= LEAST_SOURCES || Double.isNaN(row.rms())))
            .toList();
    List<Accuracy> shown = rows.size() > 1 ? rows : List.of();
    return new Series(
        name,
        style,
        shown.stream().mapToDouble(row -> (row.from() + row.to()) / 2).toArray(),
        shown.stream().mapToDouble(value).toArray());
  }

  private static List<Series> covariance(Comparison comparison) {
    List<Comparison.Pairs> bins =
        comparison.correlation().stream().filter(bin -> bin.pairs() >= LEAST_PAIRS).toList();
    double toUas = Units.UAS_PER_MAS * Units.UAS_PER_MAS;
    return List.of(
        new Series(
            "pairs of sources",
            Style.DOTS,
            bins.stream().mapToDouble(bin -> (bin.fromDeg() + bin.toDeg()) / 2).toArray(),
            bins.stream().mapToDouble(bin -> toUas * bin.covariance()).toArray(),
            bins.stream().mapToDouble(bin -> toUas * bin.error()).toArray()));
  }
}
