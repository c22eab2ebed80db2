package org.sphaera.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.SingleFits;
import org.sphaera.weights.EpochWeights;
import org.sphaera.weights.Motion;
import org.sphaera.weights.SourceModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description =
        "Solve single sources from epoch astrometry, and say which do not move like single stars.")
final class FitCommand extends Subcommand {
  @Parameters(
      paramLabel = "PATH",
      arity = "1..*",
      description =
          "Files or folders of Gaia epoch astrometry, or of tables with a row for each CCD (docs/tables.md).")
  private List<Path> paths;

  @Option(
      names = "--to",
      paramLabel = "FILE",
      description = "A table of any format. Default: CSV on standard output.")
  private @Nullable Path to;

  @Option(
      names = "--residuals",
      paramLabel = "FILE",
      description = "Also write a row for each measurement, with its residual.")
  private @Nullable Path residuals;

  @Option(
      names = "--weights",
      paramLabel = "KIND",
      description =
          "transit (default), robust for independent CCDs, formal, or archive for the recipe of Gaia DR4.")
  private String weights = "transit";

  @Option(
      names = "--motion",
      paramLabel = "KIND",
      description =
          "linear (default), acceleration, jerk, or auto for the simplest that the data allow, with a search for a period.")
  private String motion = "linear";

  @Option(
      names = "--colour",
      paramLabel = "fit|fixed",
      description =
          "Whether --weights transit and archive fit a sixth parameter (default), or give five-parameter solutions.")
  private @Nullable String colour;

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

  @Option(
      names = "--catalogue",
      paramLabel = "FILE",
      description = "A table that gives the sources radial velocities by source_id.")
  private @Nullable Path catalogue;

  @Mixin private TableOptions tables;

  private enum Colour {
    FIT,
    FIXED
  }

  @Override
  public Integer call() {
    EpochWeights kind = choice("--weights", weights, EpochWeights.values());
    boolean fitsColour =
        colour == null || choice("--colour", colour, Colour.values()) == Colour.FIT;
    if (colour != null && fitsColour && !new SourceModel(epoch, kind).hasSixthParameter()) {
      tables.warnUnused(
          "--colour fit", "only --weights transit and archive have the sixth parameter");
    }
    SingleFits fits =
        new SingleFits(
            epoch,
            kind,
            radialVelocity,
            choice("--motion", motion, Motion.values()),
            fitsColour,
            catalogue);
    List<String> notes =
        to == null
            ? fits.write(paths, tables.options(), out(), residuals)
            : fits.write(paths, tables.options(), to, residuals);
    notes.forEach(err()::println);
    checkOutput();
    return Main.DONE;
  }
}
