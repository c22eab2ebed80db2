package org.sphaera.pipeline.runner;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.store.DamagedFileException;

/** Brings a pipeline's failure back as it was thrown, or else says what it means. */
public final class Failures {
  /** A remote runner keeps only the class name and message of a failure. */
  private static final Map<String, Function<String, RuntimeException>> EXPECTED =
      Map.of(
          BadInputException.class.getName() + ": ", BadInputException::new,
          RunFailedException.class.getName() + ": ", RunFailedException::new,
          DamagedFileException.class.getName() + ": ", DamagedFileException::new);

  /** How a job fails on a cluster that has other classes than the driver, or none. */
  private static final List<String> OTHER_CODE =
      List.of(
          "ClassNotFoundException",
          "NoClassDefFoundError",
          "InvalidClassException",
          "InvalidObjectException",
          "NoSuchMethodError",
          "NoSuchFieldError",
          "Cannot load user class");

  private Failures() {}

  static RuntimeException unwrapped(String pipeline, RuntimeException failure, boolean remote) {
    List<Throwable> causes = causes(failure);
    for (Throwable cause : causes) {
      String text = cause.toString();
      if (cause instanceof OutOfMemoryError error) {
        throw error;
      } else if (cause instanceof NullPointerException
          || cause instanceof IndexOutOfBoundsException) {
        // A fault of Sphaera's own, which repeating will not mend.
        return failure;
      }
      for (Map.Entry<String, Function<String, RuntimeException>> expected : EXPECTED.entrySet()) {
        int at = text.indexOf(expected.getKey());
        if (at >= 0) {
          return expected
              .getValue()
              .apply(firstLine(text.substring(at + expected.getKey().length())));
        }
      }
    }
    String root = root(failure);
    if (mentions(failure, OutOfMemoryError.class.getName())) {
      return new RunFailedException(
          "a TaskManager ran out of memory; give it a larger heap (docs/cluster.md), then repeat the command",
          failure);
    } else if (remote && OTHER_CODE.stream().anyMatch(sign -> mentions(failure, sign))) {
      return new RunFailedException(
          "the cluster has another build of Sphaera than the driver, or none (%s); copy this build's jars to Flink's lib/ on every node, and restart them (docs/cluster.md)"
              .formatted(root),
          failure);
    }
    return new RunFailedException(
        "the %s pipeline failed (%s); repeat the command to go on from the last commit"
            .formatted(pipeline, root),
        failure);
  }

  /** Whether a failure or one of its causes has a word in its class name or message. */
  public static boolean mentions(Throwable failure, String word) {
    return causes(failure).stream().anyMatch(cause -> cause.toString().contains(word));
  }

  /** The first line of the innermost cause. */
  static String root(Throwable failure) {
    List<Throwable> causes = causes(failure);
    return firstLine(causes.get(causes.size() - 1).toString());
  }

  private static List<Throwable> causes(Throwable failure) {
    List<Throwable> causes = new ArrayList<>();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      causes.add(cause);
    }
    return causes;
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }
}
