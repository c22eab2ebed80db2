package org.sphaera.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Covariance;
import org.sphaera.driver.SourceSelection;
import org.sphaera.driver.Sphaera;
import org.sphaera.error.BadInputException;
import org.sphaera.input.catalogue.SourceIds;
import org.sphaera.store.Locations;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.write.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "covariance",
    description =
        "The errors of some sources' mean parallax and proper motion, as CSV on standard output.")
final class CovarianceCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "A solved run, which stays as it is.")
  private Path directory;

  @Option(
      names = "--sources",
      paramLabel = "FILE",
      description = "A table with a source_id column.")
  private @Nullable Path sources;

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      description = "Give the means of each group that this column of --sources names.")
  private @Nullable String by;

  @Option(
      names = "--cone",
      paramLabel = "RA,DEC,RADIUS",
      description = "The sources near a place, in degrees.")
  private @Nullable String cone;

  @Option(
      names = "--matrix",
      paramLabel = "FILE",
      description =
          "Also write their full covariance, for up to "
              + Covariance.MAX_MATRIX_SOURCES
              + " sources.")
  private @Nullable Path matrix;

  @Option(
      names = "--to",
      paramLabel = "FILE",
      description = "A table of any format for the means. Default: CSV on standard output.")
  private @Nullable Path to;

  @Mixin private RunnerOptions runner;
  @Mixin private TableOptions tables;

  @Override
  public Integer call() {
    ReadOptions options = tables.options();
    SourceSelection selection = selection(options);
    for (Path output : Stream.concat(Stream.ofNullable(matrix), Stream.ofNullable(to)).toList()) {
      TableWriter.checkPath(output);
      OwnFiles.requireNoInput(output, Stream.ofNullable(sources).toList());
      if (!Files.isDirectory(output.toAbsolutePath().resolveSibling(""))
          && !Locations.isRemote(output)) {
        throw new BadInputException("Cannot write " + output + ": its folder does not exist.");
      }
    }
    try (Sphaera sphaera = runner.open(err(), options)) {
      Covariance covariance = sphaera.covariance(directory, selection, matrix != null);
      covariance.notes().forEach(err()::println);
      if (matrix != null) {
        covariance.writeMatrix(matrix);
      }
      if (to == null) {
        covariance.writeMeans(out(), by == null ? "" : by);
      } else {
        covariance.writeMeans(to, by == null ? "" : by);
      }
    }
    checkOutput();
    return Main.DONE;
  }

  private SourceSelection selection(ReadOptions options) {
    if (sources != null && cone == null) {
      return by == null
          ? new SourceSelection.Ids(SourceIds.read(sources, options, err()::println))
          : new SourceSelection.Groups(SourceIds.groups(sources, by, options, err()::println));
    } else if (by != null) {
      throw new BadInputException(
          "--by names a column of a table; give that table as --sources FILE, and no --cone");
    } else if (sources != null || cone == null) {
      throw new BadInputException("give either --sources FILE or --cone RA,DEC,RADIUS");
    }
    double[] values;
    try {
      values = Arrays.stream(cone.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    } catch (NumberFormatException e) {
      values = new double[0];
    }
    if (values.length != 3) {
      throw new BadInputException(
          "--cone cannot be '" + cone + "'; give three numbers in degrees, as in 56.75,24.12,2");
    }
    return new SourceSelection.Cone(values[0], values[1], values[2]);
  }
}
