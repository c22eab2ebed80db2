package org.sphaera.kernel;

import java.io.Serializable;

/**
 * The vector updates that a scheme has deferred to the start of the next pass. With w~ the result
 * of the last pass, they are, in order:
 *
 * <pre>
 *   x = x + alpha p
 *   w = (1 - blend) w + blend w~
 *   p = w + beta p
 *   x = x + settle p
 * </pre>
 *
 * <p>The kernel is then evaluated at x + trial p.
 */
public record Step(double alpha, double blend, double beta, double settle, double trial)
    implements Serializable {

  /** Evaluates the kernel where the solution stands. */
  public static final Step START = arrive(0);

  /** A step of simple iteration: x = x + relaxation w~. */
  public static Step simple(double relaxation) {
    return new Step(0, 1, 0, relaxation, 0);
  }

  /** Completes a CG step, turns to the next conjugate direction and tries a step along it. */
  public static Step conjugate(double alpha, double blend, double beta, double trial) {
    return new Step(alpha, blend, beta, 0, trial);
  }

  /** Completes a CG step and evaluates the kernel there. */
  public static Step arrive(double alpha) {
    return new Step(alpha, 0, 0, 0, 0);
  }
}
