package org.sphaera.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sphaera.comparison.Comparison;
import org.sphaera.driver.Sphaera;
import org.sphaera.driver.output.ComparisonTables;
import org.sphaera.report.ComparisonReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description =
        "The frame, the accuracy and the correlations of a catalogue against a reference.")
final class CompareCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "A", description = "A run or a catalogue.")
  private Path first;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "B",
      description =
          "The run or catalogue to subtract. Default: a simulated run's truth, and else quasars at rest.")
  private @Nullable Path second;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for frame.csv, accuracy.csv, correlation.csv and report.html.")
  private Path folder;

  @Mixin private RunnerOptions runner;
  @Mixin private CatalogueOptions tables;

  @Override
  public Integer call() {
    ComparisonTables.requireRoom(folder);
    Comparison comparison;
    try (Sphaera sphaera = runner.open(err(), tables.options())) {
      comparison = sphaera.compare(first, second);
    }
    SummaryText.print(comparison, out());
    out().printf("  %-15s %s%n", "report", ComparisonReport.write(comparison, folder));
    return Main.DONE;
  }
}
