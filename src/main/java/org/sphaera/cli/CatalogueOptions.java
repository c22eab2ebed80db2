package org.sphaera.cli;

import java.nio.charset.Charset;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.table.ReadOptions;
import picocli.CommandLine.Option;

/** How to read tables, for a command that takes a catalogue. */
final class CatalogueOptions extends TableOptions {
  @Option(
      names = "--epoch",
      paramLabel = "YEAR",
      description = "The Julian year at which the catalogue's positions hold, whatever it says.")
  private @Nullable String epoch;

  @Option(
      names = "--frame",
      paramLabel = "NAME",
      description =
          "The frame of the catalogue's coordinates: icrs, galactic, fk5 or fk4, or as in fk5:J1975.")
  private String frame = "";

  @Override
  ReadOptions options() {

    ReadOptions plain = super.options();
    if (epoch != null && !reads(TableKind.CATALOGUE)) {
      warnUnused("--epoch", "the command reads no catalogue");
    }
    if (!frame.isEmpty() && !reads(TableKind.CATALOGUE)) {
      warnUnused("--frame", "the command reads no catalogue");
    }
    return of(plain.columns(), plain.encoding(), epoch, frame);
  }

  /** The options, with an epoch as it was typed. */
  static ReadOptions of(
      Map<String, String> columns,
      @Nullable Charset encoding,
      @Nullable String epoch,
      String frame) {
    if (epoch != null && !epoch.matches("[Jj]?\\d+(\\.\\d*)?")) {
      throw new BadInputException(
          "--epoch cannot be '" + epoch + "'; give a Julian year, such as 2000 or J1991.25");
    }
    return new ReadOptions(
        columns,
        encoding,
        epoch == null ? Double.NaN : Double.parseDouble(epoch.replaceFirst("[Jj]", "")),
        frame);
  }
}
