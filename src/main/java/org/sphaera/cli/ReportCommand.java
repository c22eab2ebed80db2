package org.sphaera.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Run;
import org.sphaera.report.Report;
import org.sphaera.store.claim.OwnFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Draw a run, or two side by side, as one HTML page.")
final class ReportCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "DIR", description = "A run directory.")
  private Path directory;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DIR2",
      description = "A run to set beside it, on common scales.")
  private @Nullable Path other;

  @Option(
      names = "--to",
      paramLabel = "FILE",
      description =
          "The .html file to write, with its figures beside it. Default: DIR/report.html.")
  private @Nullable Path to;

  @Override
  public Integer call() {
    Run run = Run.open(directory);
    Path page = to == null ? directory.resolve(Report.FILE_NAME) : to;
    if (to == null) {
      OwnFiles.requireReplaceable(page);
    }
    if (other == null) {
      Report.write(run, page);
    } else {
      Report.compare(run, Run.open(other), page);
    }
    out().println(page);
    return Main.DONE;
  }
}
