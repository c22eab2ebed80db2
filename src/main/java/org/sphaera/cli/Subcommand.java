package org.sphaera.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.scenario.Key;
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

  /** The constant that an option's value names. */
  static <E extends Enum<E>> E choice(String option, String value, E[] constants) {
    List<String> labels = Arrays.stream(constants).map(Key::label).toList();
    int index = labels.indexOf(value.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new BadInputException(
          "%s cannot be '%s'; give %s or %s"
              .formatted(
                  option,
                  value,
                  String.join(", ", labels.subList(0, labels.size() - 1)),
                  labels.get(labels.size() - 1)));
    }
    return constants[index];
  }
}
