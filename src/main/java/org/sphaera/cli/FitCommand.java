package org.sphaera.cli;

import java.nio.file.Path;
import java.util.Arrays;
import org.sphaera.driver.SingleFits;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Key;
import org.sphaera.weights.EpochWeights;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Solve single sources from epoch astrometry, as CSV on standard output.")
final class FitCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description = "Gaia epoch astrometry, or a table with a row for each CCD (docs/tables.md).")
  private Path file;

  @Option(
      names = "--weights",
      paramLabel = "KIND",
      description = "robust (default), formal, or archive for the recipe of Gaia DR4.")
  private String weights = "robust";

  @Option(
      names = "--epoch",
      paramLabel = "YEAR",
      description = "The reference epoch (default 2017.5, as in Gaia DR4).")
  private double epoch = SingleFits.DR4_EPOCH;

  @Option(
      names = "--radial-velocity",
      paramLabel = "KM/S",
      description = "Of the file's one source, for its perspective acceleration.")
  private double radialVelocity = Double.NaN;

  @Mixin private TableOptions tables;

  @Override
  public Integer call() {
    EpochWeights kind =
        Arrays.stream(EpochWeights.values())
            .filter(value -> Key.label(value).equalsIgnoreCase(weights))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--weights cannot be '" + weights + "'; give robust, formal or archive"));
    new SingleFits(epoch, kind, radialVelocity)
        .write(file, tables.options(), out())
        .forEach(err()::println);
    checkOutput();
    return Main.DONE;
  }
}
