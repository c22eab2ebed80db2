package org.sphaera.report.study;

import static org.sphaera.report.draw.Html.tag;
import static org.sphaera.report.draw.Numbers.brief;
import static org.sphaera.report.draw.Numbers.count;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.driver.Study;
import org.sphaera.driver.Study.Variation;
import org.sphaera.driver.StudyResult;
import org.sphaera.driver.StudyResult.Row;
import org.sphaera.report.draw.Html;
import org.sphaera.report.draw.Numbers;
import org.sphaera.report.study.StudyQuantity.Average;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;

/** The words and tables of a study's report. */
public record StudyTables(StudyResult result) {

  /** How the runs ended, and where the parallaxes are best and worst. */
  public Html verdict() {
    int runs = result.rows().size();
    long converged = with("converged", result.rows());
    long failed = with("failed", result.rows());
    boolean warned = !troubled().isEmpty();
    String headline =
        converged == runs
            ? (runs == 1 ? "The run" : "All " + count(runs) + " runs")
                + (warned ? " converged, but mind the warnings" : " converged")
            : "Of " + count(runs) + (runs == 1 ? " run, " : " runs, ") + endings(result.rows());
    Html card =
        tag(
                "div",
                tag("h2", headline),
                tag(
                    "p",
                    finding(),
                    result.study().draws() > 1 || runs == 1
                        ? ""
                        : " With one draw of the noise, a small difference may be chance; --repeat gives error bars."))
            .with("id", "verdict")
            .with(
                "class", "verdict " + (failed > 0 ? "failed" : warned ? "doubtful" : "converged"));
    return warned
        ? card.add(tag("p", tag("a", "See what the runs report.").with("href", "#messages")))
        : card;
  }

  /** A row for each combination, with the means over its draws. */
  public Html combinations() {
    List<Variation> variations = result.study().variations();
    List<String> headings = new ArrayList<>(List.of("No."));
    variations.forEach(variation -> headings.add(variation.key().name()));
    headings.addAll(
        List.of(
            "Parallax error, µas",
            "Formal, µas",
            "Zero point, µas",
            "Proper-motion error, µas/yr",
            "Passes",
            "Seconds",
            "Runs"));
    List<List<String>> table = new ArrayList<>();
    for (List<Row> rows : byCombination()) {
      List<String> cells = new ArrayList<>(List.of(Integer.toString(table.size() + 1)));
      for (int i = 0; i < variations.size(); i++) {
        cells.add(variations.get(i).label(rows.get(0).places().get(i)));
      }
      cells.addAll(
          List.of(
              withError(StudyQuantity.PARALLAX_ERROR, rows),
              cell(StudyQuantity.PARALLAX_ERROR, rows, Average::formal),
              withError(StudyQuantity.ZERO_POINT, rows),
              withError(StudyQuantity.PROPER_MOTION_ERROR, rows),
              cell(StudyQuantity.PASSES, rows, Average::value),
              cell(StudyQuantity.SECONDS, rows, Average::value),
              endings(rows)));
      table.add(cells);
    }
    return Html.table(headings, table);
  }

  /** A row for each combination, and a column for each band; nothing if all stars lie in one. */
  public Optional<Html> byMagnitude() {
    List<Accuracy> bands = StudyQuantity.bands(result.rows());
    List<List<String>> table = new ArrayList<>();
    for (List<Row> rows : byCombination()) {
      List<String> cells =
          new ArrayList<>(List.of((table.size() + 1) + " " + result.settings(rows.get(0))));
      for (Accuracy band : bands) {
        cells.add(
            Stream.of("parallax", "pm")
                .map(parameters -> StudyQuantity.inBand("", band, parameters))
                .map(
                    quantity ->
                        cell(quantity, rows, Average::value)
                            + " ("
                            + cell(quantity, rows, Average::formal)
                            + ")")
                .collect(Collectors.joining("\n")));
      }
      table.add(cells);
    }
    return bands.size() < 2
        ? Optional.empty()
        : Optional.of(
            Html.table(
                Stream.concat(Stream.of("No."), bands.stream().map(AccuracyBins::name)).toList(),
                table));
  }

  /** The runs that failed, did not converge or have a warning. */
  public List<Row> troubled() {
    return result.rows().stream().filter(row -> !row.conclusion().message().isEmpty()).toList();
  }

  public Html messages() {
    return Html.table(
        List.of("Run", "Values", "Status", "Message"),
        troubled().stream()
            .map(
                row ->
                    List.of(
                        row.name(),
                        result.settings(row),
                        row.conclusion().status(),
                        row.conclusion().message()))
            .toList());
  }

  /** The varied keys, and the others that differ from their defaults. */
  public Html settings() {
    Study study = result.study();
    Map<Key<?>, List<String>> rows = new LinkedHashMap<>();
    for (Variation variation : study.variations()) {
      String values =
          IntStream.range(0, variation.values().size())
              .mapToObj(variation::label)
              .collect(Collectors.joining("; "));
      rows.put(variation.key(), List.of(variation.key().name(), values, variation.key().help()));
    }
    for (Key<?> key : study.scenario().differences(Scenario.DEFAULTS)) {
      rows.putIfAbsent(
          key, List.of(key.name(), ScenarioFiles.format(study.scenario().get(key)), key.help()));
    }
    return Html.table(List.of("Key", "Value", "Meaning"), List.copyOf(rows.values()));
  }

  /**
   * For the brightest stars, if the magnitudes differ: the faintest would decide an RMS over all.
   */
  private String finding() {
    List<Accuracy> bands = StudyQuantity.bands(result.rows());
    return bands.size() < 2
        ? finding(StudyQuantity.PARALLAX_ERROR)
        : Stream.of(bands.get(0), bands.get(bands.size() - 1))
            .map(
                band ->
                    AccuracyBins.name(band)
                        + ": "
                        + finding(StudyQuantity.inBand("", band, "parallax")))
            .collect(Collectors.joining(" "));
  }

  private String finding(StudyQuantity quantity) {
    record Entry(Row first, Average error) {}
    List<Entry> entries =
        byCombination().stream()
            .flatMap(
                rows -> quantity.over(rows).stream().map(error -> new Entry(rows.get(0), error)))
            .sorted(Comparator.comparingDouble(entry -> entry.error().value()))
            .toList();
    if (entries.isEmpty()) {
      return "No run gave parallaxes to compare with the truth.";
    }
    Entry best = entries.get(0);
    Entry worst = entries.get(entries.size() - 1);
    if (entries.size() == 1) {
      return "The parallaxes are %s µas RMS from the truth, against a formal error of %s µas."
          .formatted(brief(best.error().value()), brief(best.error().formal()));
    }
    return "The RMS parallax error runs from %s µas, with %s, to %s µas, with %s."
        .formatted(
            brief(best.error().value()),
            result.settings(best.first()),
            brief(worst.error().value()),
            result.settings(worst.first()));
  }

  private Collection<List<Row>> byCombination() {
    return result.rows().stream()
        .collect(Collectors.groupingBy(Row::places, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private static String endings(List<Row> rows) {
    return Stream.of(
            count(with("converged", rows)) + " converged",
            count(with("max-iterations", rows)) + " did not converge",
            count(with("failed", rows)) + " failed")
        .filter(text -> !text.startsWith("0 "))
        .collect(Collectors.joining(", "));
  }

  private static long with(String status, List<Row> rows) {
    return rows.stream().filter(row -> row.conclusion().status().equals(status)).count();
  }

  private static String withError(StudyQuantity quantity, List<Row> rows) {
    double error = quantity.over(rows).map(Average::error).orElse(Double.NaN);
    return cell(quantity, rows, Average::value)
        + (Double.isFinite(error) ? " ± " + Numbers.digits(error, 2) : "");
  }

  private static String cell(
      StudyQuantity quantity, List<Row> rows, Function<Average, Double> part) {
    return brief(quantity.over(rows).map(part).orElse(Double.NaN));
  }
}
