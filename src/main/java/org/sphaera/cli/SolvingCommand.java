package org.sphaera.cli;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.sphaera.driver.Run;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.report.Report;
import org.sphaera.run.StoredRun;

/** A command that ends with a solution: its summary, its report and its exit status. */
abstract class SolvingCommand extends Subcommand {
  /** Solves, prints the closing summary, writes the report, and returns the exit status. */
  final int conclude(Path directory, Supplier<Run> solution) {
    Run run;
    try {
      run = solution.get();
    } catch (RunFailedException e) {
      // A failed solution needs its report most: it shows where the iteration went wrong.
      if (StoredRun.hasFailed(directory)) {
        report(Run.open(directory));
      }
      throw e;
    }
    SummaryText.print(run, out());
    out().flush();
    report(run);
    return run.summary().converged() ? Main.DONE : Main.NOT_CONVERGED;
  }

  private void report(Run run) {
    try {
      out().printf("  %-15s %s%n", "report", Report.write(run));
    } catch (RuntimeException | Error e) {
      // The results are committed: nothing that befalls their picture may make the run a failure.
      err()
          .printf(
              "sphaera: warning: the results stand, but there is no new report: %s. Once that is mended, run 'sphaera report %s'.%n",
              e instanceof RunFailedException || e instanceof BadInputException
                  ? e.getMessage()
                  : e,
              run.directory());
    }
  }
}
