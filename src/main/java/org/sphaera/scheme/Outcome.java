package org.sphaera.scheme;

/**
 * How a solution ended.
 *
 * @param reason a sentence with the numbers behind the status
 * @param pendingAlpha the last CG step, which the stored vectors have yet to take
 */
public record Outcome(Status status, String reason, double pendingAlpha) {

  /** This outcome with a further clause in its reason. */
  Outcome adding(String clause) {
    return new Outcome(status, reason + "; " + clause, pendingAlpha);
  }

  /** The ways to end. */
  public enum Status {
    CONVERGED,
    MAX_ITERATIONS,
    FAILED
  }
}
