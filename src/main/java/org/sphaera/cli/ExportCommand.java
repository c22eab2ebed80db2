package org.sphaera.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Export;
import org.sphaera.driver.Run;
import org.sphaera.driver.Sphaera;
import org.sphaera.error.BadInputException;
import org.sphaera.export.Hats;
import org.sphaera.input.catalogue.SourceIds;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.ReadOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write part of a run as a table, or its design equations.")
final class ExportCommand extends Subcommand {
  private static final String PARTS =
      "catalogue, start-catalogue, observations, attitude, epoch-astrometry, residuals, truth or system";

  @Parameters(paramLabel = "DIR", description = "A run directory.")
  private Path directory;

  @Option(names = "--what", required = true, paramLabel = "PART", description = PARTS + ".")
  private String what;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "PATH",
      description =
          "A .csv, .ecsv, .fits, .vot, .parquet or .avro file. For a catalogue also NAME.hats; for residuals also an empty folder; for system, a folder.")
  private Path to;

  @Option(
      names = "--sources",
      paramLabel = "FILE",
      description = "For residuals: a table with the source_id of those that are wanted.")
  private @Nullable Path sources;

  @Mixin private RunnerOptions runner;
  @Mixin private TableOptions tables;

  @Override
  public Integer call() {
    Export part = choice("--what", what, Export.values());
    if (sources == null) {
      Run run = Run.open(directory);
      if (Hats.names(to) || (part == Export.RESIDUALS && Files.isDirectory(to))) {
        try (Sphaera sphaera = runner.open(err(), ReadOptions.DEFAULT)) {
          sphaera.export(directory, part, to);
        }
      } else {
        run.export(part, to);
      }
      if (part == Export.EPOCH_ASTROMETRY
          && run.scenario().get(AttitudeKeys.ALONG_SCAN_ONLY)
          && run.scenario().get(AttitudeKeys.PRIOR_MAS) > 0) {
        err()
            .println(
                "The correction was fitted to these same measurements. Where few stars were seen, it has taken up some of each one's own noise and orbit, so the positions are slightly overfitted (docs/gaia-data.md).");
      }
    } else if (part == Export.RESIDUALS) {
      OwnFiles.requireNoInput(to, List.of(sources));
      Run.open(directory)
          .exportResiduals(SourceIds.read(sources, tables.options(), err()::println), to);
    } else {
      throw new BadInputException("--sources is for --what residuals alone; leave it out");
    }
    err().println("Wrote " + to);
    return Main.DONE;
  }
}
