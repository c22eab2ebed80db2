package org.sphaera.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Utc;
import org.sphaera.driver.Mock;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "mock",
    description = "Make up epoch astrometry in Gaia DR4's form, at Gaia's real transit times.")
final class MockCommand extends Subcommand {
  @Option(
      names = "--catalogue",
      required = true,
      paramLabel = "FILE",
      description = "The stars, with magnitudes and perhaps orbits (docs/gaia-data.md).")
  private Path catalogue;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "FILE",
      description = "A .csv, .ecsv, .fits, .vot, .parquet or .avro file.")
  private Path to;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "A UTC date or time, Julian year or JD (default 2014-07-25).")
  private @Nullable String from;

  @Option(
      names = "--until",
      paramLabel = "DATE",
      description = "The instant to stop at (default 2020-01-20, the end of DR4).")
  private @Nullable String until;

  @Option(names = "--seed", paramLabel = "N", description = "Fixes the noise.")
  private @Nullable String seed;

  @Option(
      names = "--gaps",
      paramLabel = "FILE",
      description = "Leave out the transits in these gaps (docs/tables.md).")
  private @Nullable String gaps;

  @Option(
      names = "--scenario",
      paramLabel = "FILE",
      description = "Adds an attitude error, outliers or effects, or changes the noise.")
  private @Nullable String scenario;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a scenario key; may be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Mixin private CatalogueOptions tables;

  @Override
  public Integer call() {
    Scenario given = scenario == null ? Scenario.DEFAULTS : Scenario.load(scenario);
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      given = given.with(setting.getKey(), setting.getValue());
    }
    given = SettingOptions.with(SettingOptions.with(given, Keys.SEED, seed), Keys.GAPS_FILE, gaps);
    new Mock(
            given,
            from == null ? Mock.DR4.from() : Utc.parse(from),
            until == null ? Mock.DR4.until() : Utc.parse(until))
        .write(catalogue, tables.options(), to)
        .forEach(err()::println);
    return Main.DONE;
  }
}
