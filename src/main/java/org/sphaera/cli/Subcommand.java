package org.sphaera.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.sphaera.error.RunFailedException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What the commands share: their streams. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  final PrintWriter err() {
    return spec.commandLine().getErr();
  }

  /** Fails unless all that was printed has arrived. */
  final void checkOutput() {
    if (out().checkError()) {
      throw new RunFailedException(
          "cannot write to standard output; its pipe is closed or its disk full");
    }
  }
}
