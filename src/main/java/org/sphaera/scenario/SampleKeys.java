package org.sphaera.scenario;

import org.sphaera.api.Api;

/** The scenario key of the sample that the iteration runs on. */
@Api
public final class SampleKeys {
  public static final Key<Integer> MAX_PRIMARIES =
      Key.integer(
          "solver.max_primaries",
          0,
          0,
          100_000_000,
          "At most so many sources take part in the iteration, and the others are solved once on the instrument that it gives; 0 for all.");

  private SampleKeys() {}

  /** How many of so many sources take part in the iteration. */
  public static long iterated(Scenario scenario, long sources) {
    int limit = scenario.get(MAX_PRIMARIES);
    return limit == 0 ? sources : Math.min(limit, sources);
  }
}
