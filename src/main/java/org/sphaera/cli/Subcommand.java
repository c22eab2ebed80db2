package org.sphaera.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.sphaera.driver.Run;
import org.sphaera.error.RunFailedException;
import org.sphaera.report.Report;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What the commands share: their streams, and how a solution ends. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }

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

  /** Fails unless all that was printed has arrived. */
  final void checkOutput() {
    if (out().checkError()) {
      throw new RunFailedException(
          "cannot write to standard output; its pipe is closed or its disk full");
    }
  }
}
