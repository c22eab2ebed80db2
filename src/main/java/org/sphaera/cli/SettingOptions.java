package org.sphaera.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import picocli.CommandLine.Option;

/** The options that change how a run is solved, and {@code --set} for any other key. */
final class SettingOptions {
  @Option(names = "--scheme", paramLabel = "NAME", description = "si, cg or hybrid.")
  private @Nullable String scheme;

  @Option(
      names = "--kernel",
      paramLabel = "NAME",
      description = "fast, gauss-seidel, symmetric-gauss-seidel or jacobi.")
  private @Nullable String kernel;

  @Option(
      names = "--tolerance",
      paramLabel = "UAS",
      description =
          "The RMS truncation error in parallax to stop at. Without it, robust weights stop within 1%% of the formal errors, and fixed ones at 0.01.")
  private @Nullable String tolerance;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "The most kernel passes, earlier ones included.")
  private @Nullable String maxIterations;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Any scenario key (docs/scenarios.md); may be repeated.")
  private List<String> assignments = new ArrayList<>();

  Scenario applyTo(Scenario scenario) {
    Scenario result = scenario;
    for (String assignment : assignments) {
      String[] parts = assignment.split("=", 2);
      if (parts.length < 2) {
        throw new BadInputException("--set " + assignment + " has no value; write KEY=VALUE");
      }
      result = result.with(parts[0], parts[1]);
    }
    result = with(result, Keys.SCHEME, scheme);
    result = with(result, Keys.KERNEL, kernel);
    result = with(result, Keys.TOLERANCE, tolerance);
    return with(result, Keys.MAX_ITERATIONS, maxIterations);
  }

  static Scenario with(Scenario scenario, Key<?> key, @Nullable String value) {
    return value == null ? scenario : scenario.with(key.name(), value);
  }
}
