package org.sphaera.cli;

import java.nio.file.Path;
import org.sphaera.driver.Run;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "status", description = "Say where a run stands. It may be running.")
final class StatusCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "A run directory.")
  private Path directory;

  @Override
  public Integer call() {
    SummaryText.print(Run.open(directory), out());
    checkOutput();
    return Main.DONE;
  }
}
