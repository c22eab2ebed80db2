package org.sphaera.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Run;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What to simulate, and where to. */
final class ScenarioOptions {
  @Parameters(
      paramLabel = "SCENARIO",
      description =
          "A TOML file, or demo, case-a0, case-a1, case-a2, case-b, outliers, calibration, gaia, gaia-full, gaia-edr3 or gaia-successor.")
  private String name;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The directory to write: new, empty, or holding this same work.")
  Path out;

  @Option(
      names = "--scale",
      paramLabel = "S",
      description = "The size of the problem: 1 is a million sources.")
  private @Nullable String scale;

  @Option(names = "--seed", paramLabel = "N", description = "Fixes the sky and the noise.")
  private @Nullable String seed;

  @Option(
      names = "--catalogue",
      paramLabel = "FILE",
      description = "Observe these stars instead of a random sky.")
  private @Nullable String catalogue;

  @Option(
      names = "--after",
      paramLabel = "RUN",
      description =
          "Observe the true stars of an earlier simulated run, and solve jointly with its catalogue.")
  private @Nullable Path after;

  @Mixin private SettingOptions settings;

  Scenario scenario() {
    return scenario(false);
  }

  /** The scenario, to which the caller may be about to give a catalogue. */
  Scenario scenario(boolean catalogueFollows) {
    Scenario file = Scenario.load(name);
    Scenario result = overridden(file);
    // A ready-made scenario's scale is that of its own sky, and says nothing about a catalogue.
    boolean ownSky = catalogueFollows || after != null || !result.get(Keys.CATALOGUE).isEmpty();
    result =
        ownSky && ScenarioFiles.isReadyMade(name) ? overridden(file.without(Keys.SCALE)) : result;
    return after == null ? result : Run.open(after).followedBy(result);
  }

  /** Whether the scenario names a table of this kind. */
  boolean names(TableKind kind) {
    Scenario scenario = scenario();
    return switch (kind) {
      case CATALOGUE -> !scenario.get(Keys.CATALOGUE).isEmpty();
      case GAPS -> !scenario.get(Keys.GAPS_FILE).isEmpty();
      case PRIOR -> !scenario.get(Keys.PRIOR_CATALOGUE).isEmpty();
      case SERIES -> !scenario.series().isEmpty();
      default -> false;
    };
  }

  private Scenario overridden(Scenario scenario) {
    Scenario result = settings.applyTo(scenario);
    result = SettingOptions.with(result, Keys.SCALE, scale);
    result = SettingOptions.with(result, Keys.SEED, seed);
    return SettingOptions.with(result, Keys.CATALOGUE, catalogue);
  }
}
