package org.sphaera.scheme;

import java.util.List;

/**
 * How a solution ended.
 *
 * @param reason a sentence with the numbers behind the status
 * @param pendingAlpha the last CG step, which the stored vectors have yet to take
 * @param tolerance that the stopping rule had at the end
 * @param warnings sentences on why the result may not be what the status suggests
 */
public record Outcome(
    Status status, String reason, double pendingAlpha, double tolerance, List<String> warnings) {

  /** This outcome with a further clause in its reason. */
  Outcome adding(String clause) {
    return new Outcome(status, reason + "; " + clause, pendingAlpha, tolerance, warnings);
  }

  /** The ways to end. */
  public enum Status {
    CONVERGED,
    MAX_ITERATIONS,
    FAILED
  }
}
