package org.sphaera.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.sphaera.driver.EpochCatalogue;
import org.sphaera.error.BadInputException;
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

  @Option(names = "--weights", paramLabel = "KIND", description = "robust (default) or formal.")
  private String weights = "robust";

  @Option(
      names = "--epoch",
      paramLabel = "YEAR",
      description = "The reference epoch (default 2017.5, as in Gaia DR4).")
  private double epoch = 2017.5;

  @Mixin private TableOptions tables;

  @Override
  public Integer call() {
    if (!List.of("robust", "formal").contains(weights.toLowerCase(Locale.ROOT))) {
      throw new BadInputException("--weights cannot be '" + weights + "'; give robust or formal");
    } else if (!(epoch >= 1900 && epoch <= 2100)) {
      throw new BadInputException(
          "--epoch cannot be " + epoch + "; give a Julian year from 1900 to 2100");
    }
    new EpochCatalogue(epoch, weights.equalsIgnoreCase("robust"))
        .write(file, tables.options(), out())
        .forEach(err()::println);
    checkOutput();
    return Main.DONE;
  }
}
