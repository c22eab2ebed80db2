package org.sphaera.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Run;
import org.sphaera.driver.Sphaera;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "import",
    description =
        "Make a run from Gaia's epoch astrometry or from your own tables, ready for 'solve'.")
final class ImportCommand extends Subcommand {
  @Option(
      names = "--epoch-astrometry",
      arity = "1..*",
      paramLabel = "PATH",
      description = "Gaia's epoch astrometry, in files or folders, instead of the three tables.")
  private List<Path> epochAstrometry = new ArrayList<>();

  @Option(
      names = "--observations",
      paramLabel = "FILE",
      description = "A row for each measurement, in any order.")
  private @Nullable Path observations;

  @Option(
      names = "--catalogue",
      paramLabel = "FILE",
      description =
          "The starting values of the sources; for epoch astrometry, their frame flags, velocities and further columns by id.")
  private @Nullable Path catalogue;

  @Option(
      names = "--attitude",
      paramLabel = "FILE",
      description = "Quaternions against time, and the orbit.")
  private @Nullable Path attitude;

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
  @Mixin private CatalogueOptions tables;

  @Override
  public Integer call() {
    Scenario base =
        scenario == null
            ? Scenario.DEFAULTS.with(
                Keys.NAME, String.valueOf(directory.toAbsolutePath().normalize().getFileName()))
            : Scenario.load(scenario);
    Scenario given = SettingOptions.with(settings.applyTo(base), Keys.SCALE, scale);
    Console console = new Console(err());
    try (Sphaera sphaera = runner.open(console, tables.options())) {
      SummaryText.print(make(sphaera, given), out(), console.told);
      return Main.DONE;
    }
  }

  private Run make(Sphaera sphaera, Scenario given) {
    if (epochAstrometry.isEmpty()
        && observations != null
        && catalogue != null
        && attitude != null) {
      return sphaera.importTables(
          new Sphaera.Tables(observations, catalogue, attitude), given, directory);
    } else if (epochAstrometry.isEmpty() || observations != null || attitude != null) {
      throw new BadInputException(
          "give either --epoch-astrometry, perhaps with --catalogue, or all of --observations, --catalogue and --attitude");
    }
    return sphaera.importEpochAstrometry(epochAstrometry, catalogue, given, directory);
  }
}
