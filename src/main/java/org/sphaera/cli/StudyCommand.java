package org.sphaera.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sphaera.driver.Sphaera;
import org.sphaera.driver.Study;
import org.sphaera.driver.StudyResult;
import org.sphaera.driver.StudyResult.Conclusion;
import org.sphaera.driver.StudyResult.Figures;
import org.sphaera.driver.StudyResult.Row;
import org.sphaera.error.RunFailedException;
import org.sphaera.report.StudyReport;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "study",
    description =
        "Run a scenario for each combination of settings and each draw of the noise, and compare the runs. Repeat it to go on after an interruption.")
final class StudyCommand extends Subcommand {
  @Option(
      names = "--vary",
      paramLabel = "KEY=V1,V2,...",
      description =
          "A scenario key and its values; may be repeated. A list goes in brackets: KEY=[2],[2,3].")
  private List<String> variations = new ArrayList<>();

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Draws of the noise for each combination (default 1).")
  private int draws = 1;

  @Option(
      names = "--keep-state",
      description = "Keep each run whole, for 'report', 'export' and the like. It takes much room.")
  private boolean keepsState;

  @Option(names = "--verbose", description = "Show every stage and pass, as 'run' does.")
  private boolean verbose;

  @Mixin private ScenarioOptions scenario;
  @Mixin private RunnerOptions runner;
  @Mixin private CatalogueOptions tables;

  @Override
  public Integer call() {
    Study study = study();
    StudyResult result;
    PrintWriter passes = verbose ? err() : new PrintWriter(Writer.nullWriter());
    try (Sphaera sphaera = runner.open(passes, tables.options())) {
      result = study.run(sphaera, scenario.out, new Lines());
    }
    Map<String, Long> counts =
        result.rows().stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.conclusion().status(), TreeMap::new, Collectors.counting()));
    out()
        .printf(
            "%s: a study of %d run%s.%n",
            study.scenario().get(Keys.NAME),
            result.rows().size(),
            result.rows().size() == 1 ? "" : "s");
    counts.forEach(this::print);
    print("table", result.directory().resolve("study.csv"));
    out().flush();
    try {
      print("report", StudyReport.write(result));
    } catch (RuntimeException | Error e) {
      // The table is written: nothing that befalls its picture may make the study a failure.
      err()
          .printf(
              "sphaera: warning: the results stand, but there is no report: %s. Once that is mended, repeat the command.%n",
              e instanceof RunFailedException ? e.getMessage() : e);
    }
    if (counts.keySet().equals(Set.of("failed"))) {
      err()
          .println(
              "sphaera: failed: no run gave a catalogue; "
                  + result.rows().get(0).conclusion().message());
      return Main.FAILED;
    }
    return counts.keySet().equals(Set.of("converged")) ? Main.DONE : Main.NOT_CONVERGED;
  }

  private Study study() {
    boolean variesSky =
        varied(Scenario.DEFAULTS).variations().stream()
            .anyMatch(variation -> variation.key().equals(Keys.CATALOGUE));
    Study study = varied(scenario.scenario(variesSky)).repeat(draws);
    return keepsState ? study.keepingState() : study;
  }

  private Study varied(Scenario base) {
    Study study = Study.of(base);
    for (String variation : variations) {
      study = study.vary(variation);
    }
    return study;
  }

  private void print(String name, Object value) {
    out().printf("  %-15s %s%n", name, value);
  }

  /** A line as a run begins, and one as it ends. */
  private final class Lines implements Study.Progress {
    @Override
    public void begins(int number, int runs, String description) {
      err().printf("Run %d of %d: %s%n", number, runs, description);
    }

    @Override
    public void ended(Row row) {
      Conclusion conclusion = row.conclusion();
      Figures figures = conclusion.figures();
      if (figures == null) {
        err().println("  failed: " + conclusion.message());
        return;
      }
      err()
          .printf(
              Locale.ROOT,
              "  %s after %d passes, %.1f s; RMS parallax error %.4g uas, formal %.4g%n",
              conclusion.converged() ? "converged" : "not converged",
              figures.passes(),
              figures.seconds(),
              figures.rmsErrorUas().getOrDefault("parallax", Double.NaN),
              figures.rmsFormalErrorUas().getOrDefault("parallax", Double.NaN));
      if (!conclusion.message().isEmpty()) {
        err().println("  warning: " + conclusion.message());
      }
    }
  }
}
