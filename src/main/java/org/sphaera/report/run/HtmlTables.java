package org.sphaera.report.run;

import static org.sphaera.report.draw.Html.tag;
import static org.sphaera.report.draw.Numbers.brief;
import static org.sphaera.report.draw.Numbers.count;
import static org.sphaera.report.draw.Numbers.digits;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.comparison.Accuracy;
import org.sphaera.driver.Run;
import org.sphaera.driver.Summary;
import org.sphaera.report.compare.FrameText;
import org.sphaera.report.draw.Html;
import org.sphaera.run.FittedEffects;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;

/** The page's tables. Each comes under its title, or not at all if it has no rows. */
final class HtmlTables {
  private HtmlTables() {}

  static List<Html> sizes(Subject subject) {
    Summary s = subject.summary();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Sources", count(s.sources())));
    rows.add(List.of("Along-scan measurements", count(s.observationsAl())));
    rows.add(List.of("Across-scan measurements", count(s.observationsAc())));
    if (subject.run().hasCatalogue()) {
      rows.add(List.of("Primary sources", count(s.primarySources())));
    }
    if (s.passes() > 0) {
      rows.add(List.of("Unknowns", count(s.unknowns())));
      rows.add(List.of("Passes (exact ones)", s.passes() + " (" + s.exactPasses() + ")"));
      rows.add(List.of("Weight updates", count(s.weightUpdates())));
      rows.add(List.of("Time to solve", brief(s.seconds().solve()) + " s"));
    }
    return titled(subject, "Size", List.of(), rows);
  }

  static List<Html> accuracy(Subject subject) {
    Summary s = subject.summary();
    List<List<String>> rows = new ArrayList<>();
    addParameters(rows, "Error", s.rmsErrorUas());
    addParameters(rows, "Formal error", s.rmsFormalErrorUas());
    addParameters(rows, "Change since the last cycle", s.movedUas());
    return titled(
        subject, "Accuracy (µas, µas/yr)", row("RMS", ConvergenceFigures.SYMBOLS.stream()), rows);
  }

  static List<Html> byMagnitude(Subject subject) {
    List<Accuracy> bands = subject.summary().byMagnitude();
    return bands.isEmpty()
        ? List.of()
        : List.of(
            tag("h3", subject.titled("By magnitude (µas, µas/yr)")),
            FrameText.accuracyTable(bands));
  }

  static List<Html> frame(Subject subject) {
    return subject
        .comparison()
        .filter(comparison -> !FrameText.rows(comparison.frame()).isEmpty())
        .map(
            comparison ->
                List.of(
                    tag("h3", subject.titled("Against " + comparison.second())),
                    FrameText.frameTable(comparison.frame())))
        .orElse(List.of());
  }

  static List<Html> shared(Subject subject) {
    Summary.Shared shared = subject.summary().shared();
    List<List<String>> rows = new ArrayList<>();
    if (shared != null) {
      rows.add(
          List.of(
              "The frame is fixed by",
              shared.frameSources() > 0 ? count(shared.frameSources()) + " sources" : "a prior"));
      rows.add(
          List.of("Uncertainty of its orientation", digits(shared.orientationUas(), 2) + " µas"));
      rows.add(List.of("Uncertainty of its spin", digits(shared.spinUasYr(), 2) + " µas/yr"));
      rows.add(
          List.of(
              "Uncertainty of the parallax zero point", digits(shared.parallaxUas(), 2) + " µas"));
      if (!Double.isNaN(shared.quasarParallaxUas())) {
        rows.add(
            List.of(
                "Mean parallax of the quasars",
                digits(shared.quasarParallaxUas(), 2)
                    + " ± "
                    + digits(shared.quasarParallaxErrorUas(), 2)
                    + " µas"));
      }
    }
    return titled(subject, "Errors that all sources share", List.of(), rows);
  }

  static List<Html> outliers(Subject subject) {
    List<List<String>> rows = new ArrayList<>();
    if (subject.survey().outliers > 0) {
      rows.add(List.of("Measurements flagged", count(subject.survey().outliers)));
    }
    Summary.Outliers outliers = subject.summary().outliers();
    if (outliers != null) {
      rows.add(
          List.of(
              "Simulated outliers found, outside binaries",
              count(outliers.found()) + " of " + count(outliers.injected())));
      rows.add(List.of("False alarms, outside binaries", count(outliers.falseAlarms())));
    }
    Summary.Binaries binaries = subject.summary().binaries();
    if (binaries != null) {
      rows.add(
          List.of(
              "Simulated binaries with significant excess noise",
              count(binaries.found()) + " of " + count(binaries.injected())));
    }
    return titled(subject, "Counts", List.of(), rows);
  }

  static List<Html> misfits(Subject subject) {
    return titled(
        subject,
        "The sources that fit worst",
        List.of("Source", "Goodness of fit", "AL outliers", "Excess noise (µas)"),
        subject.survey().misfits.stream()
            .map(
                m ->
                    List.of(
                        m.id(),
                        brief(m.quality().goodnessOfFit()),
                        m.quality().badAlongScan() + " of " + m.quality().alongScan(),
                        brief(m.excessNoiseUas())))
            .toList());
  }

  static List<Html> candidates(Subject subject) {
    return titled(
        subject,
        "The worst of them",
        List.of("Source", "G", "Unit weight error", "Period (days)"),
        subject.misfits().stream()
            .map(
                m ->
                    List.of(
                        m.id(),
                        digits(m.magnitude(), 3),
                        brief(m.unitWeightError()),
                        brief(m.periodDays())))
            .toList());
  }

  static List<Html> globals(Subject subject) {
    return titled(
        subject,
        "Global parameters",
        List.of("Parameter", "Value", "Error", "True", "Off by (errors)"),
        subject.fitted(FittedEffects::globals).stream().map(HtmlTables::global).toList());
  }

  static List<Html> origin(Subject subject) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("Directory", subject.run().directory().toAbsolutePath().normalize().toString()));
    subject.summary().lineage().forEach(cycle -> rows.add(List.of("Earlier cycle", cycle)));
    for (Summary.InputFile input : subject.summary().inputs()) {
      rows.add(List.of("Input: " + input.role(), input.path() + "\nSHA-256 " + input.sha256()));
    }
    return titled(subject, "Lineage and inputs", List.of(), rows);
  }

  /** The keys that depart from their defaults in any run, and then all of them, folded away. */
  static List<Html> settings(List<Subject> subjects) {
    List<String> headings =
        row("Key", subjects.stream().map(s -> s.letter().isEmpty() ? "Value" : s.label()));
    List<Scenario> scenarios = subjects.stream().map(s -> s.run().scenario()).toList();
    Function<Key<?>, List<String>> values =
        key -> row(key.name(), scenarios.stream().map(s -> ScenarioFiles.format(s.get(key))));
    List<Key<?>> keys = scenarios.stream().flatMap(s -> s.keys().stream()).distinct().toList();
    List<List<String>> notable =
        keys.stream()
            .filter(
                key ->
                    scenarios.stream()
                        .anyMatch(s -> !s.get(key).equals(Scenario.DEFAULTS.get(key))))
            .map(values)
            .toList();
    return List.of(
        tag("h3", "Settings that differ from the defaults"),
        Html.table(headings, notable),
        tag(
            "details",
            tag("summary", "All settings"),
            Html.table(headings, keys.stream().map(values).toList())));
  }

  private static List<String> global(Run.Fitted fitted) {
    String unit = fitted.parameter().unit();
    return List.of(
        fitted.parameter().name() + (unit.isEmpty() ? "" : " (" + unit + ")"),
        digits(fitted.value(), 7),
        digits(fitted.error(), 2),
        digits(fitted.truth(), 7),
        digits((fitted.value() - fitted.truth()) / fitted.error(), 2));
  }

  private static void addParameters(List<List<String>> rows, String name, Map<String, Double> rms) {
    if (!rms.isEmpty()) {
      rows.add(
          row(name, Astrometry.NAMES.stream().map(p -> brief(rms.getOrDefault(p, Double.NaN)))));
    }
  }

  private static List<String> row(String heading, Stream<String> cells) {
    return Stream.concat(Stream.of(heading), cells).toList();
  }

  private static List<Html> titled(
      Subject subject, String title, List<String> headings, List<List<String>> rows) {
    return rows.isEmpty()
        ? List.of()
        : List.of(tag("h3", subject.titled(title)), Html.table(headings, rows));
  }
}
