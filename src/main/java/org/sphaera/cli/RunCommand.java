package org.sphaera.cli;

import org.sphaera.driver.Sphaera;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Simulate, solve and report. Repeat it to go on after an interruption.")
final class RunCommand extends SolvingCommand {
  @Mixin private ScenarioOptions scenario;
  @Mixin private RunnerOptions runner;
  @Mixin private CatalogueOptions tables;

  @Override
  public Integer call() {
    try (Sphaera sphaera = runner.open(err(), tables.options())) {
      return conclude(scenario.out, () -> sphaera.run(scenario.scenario(), scenario.out));
    }
  }
}
