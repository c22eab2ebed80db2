package org.sphaera.cli;

import org.sphaera.driver.Sphaera;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "simulate", description = "Simulate observations, truth and starting values.")
final class SimulateCommand extends Subcommand {
  @Mixin private ScenarioOptions scenario;
  @Mixin private RunnerOptions runner;
  @Mixin private CatalogueOptions tables;

  @Override
  public Integer call() {
    Console console = new Console(err());
    try (Sphaera sphaera = runner.open(console, tables.options())) {
      SummaryText.print(sphaera.simulate(scenario.scenario(), scenario.out), out(), console.told);
      return Main.DONE;
    }
  }
}
