package org.sphaera.cli;

import org.sphaera.driver.Run;
import org.sphaera.error.RunFailedException;
import org.sphaera.report.Report;

/** A command that ends with a solution: its summary, its report and its exit status. */
abstract class SolvingCommand extends Subcommand {
  /** Prints the closing summary of a solution, writes its report, and returns the exit status. */
  final int conclude(Run run) {
    SummaryText.print(run, out());
    out().flush();
    try {
      out().printf("  %-15s %s%n", "report", Report.write(run));
    } catch (RuntimeException | Error e) {
      // The results are committed: nothing that befalls their picture may make the run a failure.
      err()
          .printf(
              "sphaera: warning: the results stand, but there is no new report: %s. Once that is mended, run 'sphaera report %s'.%n",
              e instanceof RunFailedException ? e.getMessage() : e, run.directory());
    }
    return run.summary().converged() ? Main.DONE : Main.NOT_CONVERGED;
  }
}
