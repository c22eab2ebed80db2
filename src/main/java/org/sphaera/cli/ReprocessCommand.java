package org.sphaera.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Sphaera;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reprocess",
    description = "Solve a new cycle that starts from a run, with other observations or settings.")
final class ReprocessCommand extends SolvingCommand {
  @Parameters(paramLabel = "DIR", description = "The previous cycle, which stays as it is.")
  private Path previous;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR2",
      description = "The new cycle's directory.")
  private Path directory;

  @Option(names = "--observations", paramLabel = "FILE", description = "Replaces all observations.")
  private @Nullable Path observations;

  @Option(
      names = "--add-observations",
      paramLabel = "FILE",
      description = "Adds observations, of new sources and times too.")
  private @Nullable Path added;

  @Option(
      names = "--catalogue",
      paramLabel = "FILE",
      description = "Starting values for new sources; else their first transit places them.")
  private @Nullable Path catalogue;

  @Option(
      names = "--attitude",
      paramLabel = "FILE",
      description = "Replaces the reference attitude; an imported run needs it for a longer span.")
  private @Nullable Path attitude;

  @Mixin private SettingOptions settings;
  @Mixin private RunnerOptions runner;
  @Mixin private CatalogueOptions tables;

  @Override
  public Integer call() {
    try (Sphaera sphaera = runner.open(err(), tables.options())) {
      Sphaera.Changes changes =
          new Sphaera.Changes(observations, added, catalogue, attitude, settings::applyTo);
      return conclude(directory, () -> sphaera.reprocess(previous, changes, directory));
    }
  }
}
