package org.sphaera.report.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.comparison.Comparison;
import org.sphaera.report.draw.Html;
import org.sphaera.report.draw.Numbers;

/** A comparison in words and tables. */
public final class FrameText {
  /** A parameter within so many errors of zero is not worth a word. */
  private static final double NOTABLE = 3;

  private static final List<String> NAMES =
      List.of("orientation", "spin", "glide", "parallax offset");

  private FrameText() {}

  /** The frame's parameters that are known: a name, and then the components with their errors. */
  public static List<List<String>> rows(List<Comparison.Parameter> frame) {
    return IntStream.range(0, NAMES.size())
        .filter(i -> !Double.isNaN(components(frame, i).get(0).value()))
        .mapToObj(
            i ->
                Stream.concat(
                        Stream.of(NAMES.get(i)),
                        components(frame, i).stream().map(FrameText::withError))
                    .toList())
        .toList();
  }

  public static Html frameTable(List<Comparison.Parameter> frame) {
    return Html.table(List.of("", "x", "y", "z"), rows(frame));
  }

  public static Html outlierTable(List<Comparison.Row> rows) {
    return Html.table(
        List.of("Source", "G", "α*", "δ", "ϖ", "μα*", "μδ", "χ²"),
        rows.stream()
            .map(
                row ->
                    Stream.concat(
                            Stream.of(row.id()),
                            Stream.of(
                                    new double[] {row.magnitude()},
                                    row.values(),
                                    new double[] {row.chi2()})
                                .flatMapToDouble(Arrays::stream)
                                .mapToObj(Numbers::brief))
                        .toList())
            .toList());
  }

  /** Which of the frame's parameters differ from zero. */
  public static String finding(Comparison comparison) {
    List<String> found = new ArrayList<>();
    for (int i = 0; i < NAMES.size(); i++) {
      List<Comparison.Parameter> parts = components(comparison.frame(), i);
      if (parts.stream().anyMatch(part -> Math.abs(part.value()) > NOTABLE * part.error())) {
        double size =
            parts.size() == 1
                ? parts.get(0).value()
                : Math.sqrt(parts.stream().mapToDouble(part -> part.value() * part.value()).sum());
        found.add(
            "%s %s of %s %s"
                .formatted(
                    i == 0 ? "an" : "a",
                    NAMES.get(i),
                    Numbers.brief(size * Units.UAS_PER_MAS),
                    unit(parts.get(0))));
      }
    }
    return found.isEmpty()
        ? "Against %s, the frame and the parallax offset are zero within three errors."
            .formatted(comparison.second())
        : "Against %s there is %s.".formatted(comparison.second(), String.join(", and ", found));
  }

  /**
   * The parallaxes and proper motions of the brightest and the faintest band; {@code what} names
   * their RMS.
   */
  public static List<String> ends(List<Accuracy> bands, String what) {
    List<List<Accuracy>> all = byBand(bands);
    return IntStream.of(0, all.size() - 1)
        .distinct()
        .filter(i -> i >= 0 && i < all.size())
        .mapToObj(
            i -> {
              List<Accuracy> band = all.get(i);
              String parts =
                  Stream.of(
                          sizes(band, "parallax", "parallaxes", "µas", what),
                          sizes(band, "pm", "proper motions", "µas/yr", what))
                      .flatMap(Optional::stream)
                      .collect(Collectors.joining("; "));
              return parts.isEmpty()
                  ? ""
                  : all.size() == 1
                      ? "All sources: %s.".formatted(parts)
                      : "%s sources (%s): %s."
                          .formatted(
                              i == 0 ? "Bright" : "Faint", AccuracyBins.name(band.get(0)), parts);
            })
        .filter(text -> !text.isEmpty())
        .toList();
  }

  /** A row for each band, with each parameter's RMS and formal error. */
  public static Html accuracyTable(List<Accuracy> bands) {
    List<List<String>> rows = new ArrayList<>();
    for (List<Accuracy> band : byBand(bands)) {
      List<String> row =
          new ArrayList<>(
              List.of(
                  AccuracyBins.name(band.get(0), bands),
                  Numbers.count(band.stream().mapToLong(Accuracy::sources).max().orElseThrow())));
      for (String name : Astrometry.NAMES) {
        double rms = AccuracyBins.rmsUas(band, name, Accuracy::rms);
        row.add(
            (Double.isNaN(rms) ? "" : Numbers.brief(rms) + " ")
                + "("
                + Numbers.brief(AccuracyBins.rmsUas(band, name, Accuracy::formalError))
                + ")");
      }
      rows.add(row);
    }
    return Html.table(List.of("RMS (formal)", "Sources", "α*", "δ", "ϖ", "μα*", "μδ"), rows);
  }

  private static Optional<String> sizes(
      List<Accuracy> band, String parameters, String name, String unit, String what) {
    double rms = AccuracyBins.rmsUas(band, parameters, Accuracy::rms);
    double formal = AccuracyBins.rmsUas(band, parameters, Accuracy::formalError);
    if (Double.isNaN(rms)) {
      return Double.isNaN(formal)
          ? Optional.empty()
          : Optional.of(
              "%s have formal errors of %s %s".formatted(name, Numbers.brief(formal), unit));
    }
    return Optional.of(
        "%s are %s %s RMS %s (formal %s)"
            .formatted(name, Numbers.brief(rms), unit, what, Numbers.brief(formal)));
  }

  private static List<List<Accuracy>> byBand(List<Accuracy> bands) {
    return List.copyOf(
        bands.stream()
            .collect(Collectors.groupingBy(Accuracy::from, TreeMap::new, Collectors.toList()))
            .values());
  }

  private static List<Comparison.Parameter> components(
      List<Comparison.Parameter> frame, int vector) {
    return frame.subList(3 * vector, Math.min(3 * vector + 3, frame.size()));
  }

  /** With as many decimals as give the error two digits. */
  private static String withError(Comparison.Parameter parameter) {
    double error = parameter.error() * Units.UAS_PER_MAS;
    int decimals = (int) Math.max(0, Math.min(4, 1 - Math.floor(Math.log10(error))));
    return String.format(
        Locale.ROOT,
        "%." + decimals + "f ± %." + decimals + "f %s",
        parameter.value() * Units.UAS_PER_MAS,
        error,
        unit(parameter));
  }

  private static String unit(Comparison.Parameter parameter) {
    return parameter.unit().replace("mas", "µas");
  }
}
