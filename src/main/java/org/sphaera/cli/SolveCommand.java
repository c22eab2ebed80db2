package org.sphaera.cli;

import java.nio.file.Path;
import org.sphaera.driver.Sphaera;
import org.sphaera.table.ReadOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "solve", description = "Iterate from the last committed state, and report.")
final class SolveCommand extends SolvingCommand {
  @Parameters(paramLabel = "DIR", description = "A run directory.")
  private Path directory;

  @Mixin private SettingOptions settings;
  @Mixin private RunnerOptions runner;

  @Override
  public Integer call() {
    try (Sphaera sphaera = runner.open(err(), ReadOptions.DEFAULT)) {
      return conclude(directory, () -> sphaera.solve(directory, settings::applyTo));
    }
  }
}
