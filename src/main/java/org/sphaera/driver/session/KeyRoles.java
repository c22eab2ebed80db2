package org.sphaera.driver.session;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;

/** Which scenario keys may change in the course of a run. */
public final class KeyRoles {
  private static final Set<String> SOLVER_SECTIONS = Set.of("solver", "weights");

  private KeyRoles() {}

  /** Whether a key can change between two solutions of the same run. */
  public static boolean isSolverKey(Key<?> key) {
    return key.equals(Keys.CACHE_MB)
        || key.equals(Keys.ALLOW_DEGENERATE)
        || key.equals(AttitudeKeys.PRIOR_MAS)
        || (SOLVER_SECTIONS.contains(key.section()) && !key.equals(Keys.ATTITUDE_BIN_KNOTS));
  }

  /** Whether a key only says when to stop or what to report, so that the same solution goes on. */
  public static boolean leavesIterationAlone(Key<?> key) {
    return key.equals(Keys.TOLERANCE)
        || key.equals(Keys.WEIGHTS_TOLERANCE)
        || key.equals(Keys.CACHE_MB)
        || key.equals(Keys.MAX_ITERATIONS)
        || key.equals(Keys.ATTITUDE_IN_ERRORS);
  }

  public static String names(List<Key<?>> keys) {
    return keys.stream().map(Key::name).collect(Collectors.joining(", "));
  }
}
