package org.sphaera.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Sphaera;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "import",
    description = "Make a run from your own tables (docs/tables.md), ready for 'solve'.")
final class ImportCommand extends Subcommand {
  @Option(
      names = "--observations",
      required = true,
      paramLabel = "FILE",
      description = "A row for each measurement, in any order.")
  private Path observations;

  @Option(
      names = "--catalogue",
      required = true,
      paramLabel = "FILE",
      description = "The starting values of the sources.")
  private Path catalogue;

  @Option(
      names = "--attitude",
      required = true,
      paramLabel = "FILE",
      description = "Quaternions against time, and the orbit.")
  private Path attitude;

  @Option(
      names = "--scenario",
      paramLabel = "FILE",
      description = "The instrument and the solver's settings.")
  private @Nullable String scenario;

  @Option(
      names = "--scale",
      paramLabel = "S",
      description = "Sets the knot interval, 30 s over S; by default the sources over a million.")
  private @Nullable String scale;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The new run directory.")
  private Path directory;

  @Mixin private SettingOptions settings;
  @Mixin private RunnerOptions runner;
  @Mixin private TableOptions tables;

  @Override
  public Integer call() {
    Scenario base =
        scenario == null ? Scenario.DEFAULTS.with(Keys.NAME, "import") : Scenario.load(scenario);
    Scenario given = SettingOptions.with(settings.applyTo(base), Keys.SCALE, scale);
    try (Sphaera sphaera = runner.open(err(), tables.options())) {
      SummaryText.print(
          sphaera.importTables(
              new Sphaera.Tables(observations, catalogue, attitude), given, directory),
          out());
      return Main.DONE;
    }
  }
}
