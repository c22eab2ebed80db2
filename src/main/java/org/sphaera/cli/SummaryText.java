package org.sphaera.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Accuracy;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.comparison.Comparison;
import org.sphaera.driver.Inside;
import org.sphaera.driver.Run;
import org.sphaera.driver.Summary;
import org.sphaera.file.Words;
import org.sphaera.report.compare.FrameText;
import org.sphaera.report.draw.Numbers;
import org.sphaera.scenario.Keys;

/** The closing summary of a run, which {@code status} prints too. */
final class SummaryText {
  private final PrintWriter out;

  private SummaryText(PrintWriter out) {
    this.out = out;
  }

  static void print(Run run, PrintWriter out) {
    print(run, out, List.of());
  }

  /** Likewise, without the notes that the user has just been told. */
  static void print(Run run, PrintWriter out, List<String> told) {
    Summary summary = run.summary();
    String name = run.scenario().get(Keys.NAME);
    if (summary.passes() == 0 && summary.status().equals("unfinished")) {
      out.printf("%s: ready; 'sphaera solve' goes on from here.%n", name);
    } else {
      out.printf(
          "%s: %s, because %s%s%n",
          name, summary.status(), summary.reason(), summary.reason().endsWith(".") ? "" : ".");
    }
    SummaryText text = new SummaryText(out);
    text.sizes(summary);
    if (run.hasCatalogue()) {
      text.results(summary);
      Inside.stored(run).fitted().globals().forEach(text::global);
    }
    summary.lineage().forEach(cycle -> text.line("follows", "%s", cycle));
    summary.notes().stream()
        .filter(note -> !told.contains(note))
        .forEach(note -> text.line("note", "%s", note));
    summary.warnings().stream()
        .filter(warning -> !summary.reason().contains(warning))
        .forEach(warning -> text.line("WARNING", "%s", warning));
    text.line("directory", "%s", run.directory());
  }

  static void print(Comparison comparison, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%s minus %s: %,d sources%s.%n",
        comparison.first(),
        comparison.second(),
        comparison.sources(),
        Double.isNaN(comparison.epoch()) ? "" : " at J" + Numbers.digits(comparison.epoch(), 7));
    SummaryText text = new SummaryText(out);
    if (!comparison.disagreement().isEmpty()) {
      text.line("WARNING", "%s", comparison.disagreement());
    }
    text.frame(comparison.frame(), "");
    for (Comparison.Band band : comparison.frameByMagnitude()) {
      text.line(band.name(), "%,d sources", band.sources());
      text.frame(band.frame(), "  ");
    }
    text.bands(comparison.bands());
    if (!comparison.outliers().isEmpty()) {
      text.line(
          "differ most",
          "%s",
          comparison.outliers().stream()
              .limit(5)
              .map(row -> Words.shown(row.id()))
              .collect(Collectors.joining(", ")));
    }
    comparison.notes().forEach(note -> text.line("note", "%s", note));
  }

  private void frame(List<Comparison.Parameter> frame, String indent) {
    FrameText.rows(frame)
        .forEach(
            row ->
                line(
                    indent + row.get(0),
                    "%s",
                    String.join(", ", row.subList(1, row.size()))
                        .replace("±", "+-")
                        .replace('µ', 'u')));
  }

  private void bands(List<Accuracy> bands) {
    for (Accuracy band : bands) {
      if (band.parameter().equals("parallax")) {
        String formal = Numbers.brief(band.formalError() * Units.UAS_PER_MAS);
        line(
            AccuracyBins.name(band, bands),
            "parallax %s; %,d source%s",
            Double.isNaN(band.rms())
                ? "formal error " + formal + " uas"
                : Numbers.brief(band.rms() * Units.UAS_PER_MAS) + " uas RMS, formal " + formal,
            band.sources(),
            band.sources() == 1 ? "" : "s");
      }
    }
  }

  private void sizes(Summary s) {
    line(
        "sources",
        s.primarySources() > 0 ? "%,d, of which %,d primary" : "%,d",
        s.sources(),
        s.primarySources());
    line(
        "observations",
        "%,d AL and %,d AC; %.1f AL a source",
        s.observationsAl(),
        s.observationsAc(),
        (double) s.observationsAl() / (double) s.sources());
    if (s.passes() > 0) {
      line(
          "passes",
          "%d, of which %d exact; %d weight updates; %,d unknowns",
          s.passes(),
          s.exactPasses(),
          s.weightUpdates(),
          s.unknowns());
    }
    line(
        "seconds",
        "%.1f to make the observations, %.1f to solve",
        s.seconds().simulate(),
        s.seconds().solve());
  }

  private void results(Summary s) {
    line("chi2/dof", "%.5f", s.chi2() / (double) s.dof());
    parameters("RMS error", s.rmsErrorUas());
    parameters("formal error", s.rmsFormalErrorUas());
    if (s.byMagnitude().size() > Astrometry.PARAMETERS) {
      bands(s.byMagnitude());
    }
    Summary.Shared shared = s.shared();
    if (shared != null) {
      line("shared errors", "%s", shared.describe());
      if (!Double.isNaN(shared.errorsKnownTo())) {
        line(
            "formal errors",
            "include the attitude, the effects and the frame, and are good to about %.0f%%",
            100 * shared.errorsKnownTo());
      }
      if (!Double.isNaN(shared.quasarParallaxUas())) {
        line(
            "quasars",
            "mean parallax %.1f +- %.1f uas",
            shared.quasarParallaxUas(),
            shared.quasarParallaxErrorUas());
      }
    }
    parameters("moved by", s.movedUas());
    parameters("from single fit", s.movedFromSingleFitsUas());
    Summary.Attitude attitude = s.attitude();
    if (attitude != null && !Double.isNaN(attitude.rmsErrorAlUas())) {
      line(
          "attitude error",
          "%.4g AL, %.4g AC (uas RMS)",
          attitude.rmsErrorAlUas(),
          attitude.rmsErrorAcUas());
    }
    Summary.Prior prior = s.prior();
    if (prior != null) {
      line(
          "prior",
          "%,d sources matched, %,d without a match; %,d disagree with it",
          prior.matched(),
          prior.unmatched(),
          prior.conflicts());
    }
    Summary.Outliers outliers = s.outliers();
    if (outliers != null) {
      line(
          "outliers",
          "%,d of %,d found; %,d false",
          outliers.found(),
          outliers.injected(),
          outliers.falseAlarms());
    }
    Summary.Binaries binaries = s.binaries();
    if (binaries != null) {
      line(
          "binaries",
          "%,d of %,d have a significant excess noise",
          binaries.found(),
          binaries.injected());
    }
  }

  private void global(Run.Fitted g) {
    String unit = g.parameter().unit().isEmpty() ? "" : " " + g.parameter().unit();
    line(
        g.parameter().name(),
        "%.7g%s%s%s",
        g.value(),
        ifKnown(" +- %.2g", g.error()),
        unit,
        ifKnown(" (true %.7g)", g.truth()));
  }

  private static String ifKnown(String format, double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, format, value);
  }

  private void parameters(String label, Map<String, Double> rms) {
    if (!rms.isEmpty()) {
      line(
          label,
          "%s (uas, uas/yr)",
          rms.entrySet().stream()
              .map(e -> String.format(Locale.ROOT, "%s %.4g", e.getKey(), e.getValue()))
              .collect(Collectors.joining(", ")));
    }
  }

  private void line(String label, String format, Object... values) {
    out.printf("  %-15s %s%n", label, String.format(Locale.ROOT, format, values));
  }
}
