package org.sphaera.cli;

import java.nio.file.Path;
import java.util.Arrays;
import org.sphaera.driver.Export;
import org.sphaera.driver.Run;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Key;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write part of a run as a table, or its design equations.")
final class ExportCommand extends Subcommand {
  private static final String PARTS =
      "catalogue, start-catalogue, observations, attitude, epoch-astrometry or system";

  @Parameters(paramLabel = "DIR", description = "A run directory.")
  private Path directory;

  @Option(names = "--what", required = true, paramLabel = "PART", description = PARTS + ".")
  private String what;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "PATH",
      description = "A .csv, .ecsv, .fits, .vot, .parquet or .avro file; for system, a folder.")
  private Path to;

  @Override
  public Integer call() {
    Export part =
        Arrays.stream(Export.values())
            .filter(value -> Key.label(value).equalsIgnoreCase(what))
            .findFirst()
            .orElseThrow(
                () -> new BadInputException("--what cannot be '" + what + "'; give " + PARTS));
    Run.open(directory).export(part, to);
    err().println("Wrote " + to);
    return Main.DONE;
  }
}
