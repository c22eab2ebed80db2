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

  /** These updates, with x = x + length p. */
  public Step advancing(double length) {
    return new Step(length, blend, beta, settle, trial);
  }

  /** These updates, with w = (1 - share) w + share w~. */
  public Step blending(double share) {
    return new Step(alpha, share, beta, settle, trial);
  }

  /** These updates, with p = w + factor p. */
  public Step redirecting(double factor) {
    return new Step(alpha, blend, factor, settle, trial);
  }

  /** These updates, after which the kernel is evaluated at x + length p. */
  public Step trying(double length) {
    return new Step(alpha, blend, beta, settle, length);
  }

  /** Completes a CG step and evaluates the kernel there. */
  public static Step arrive(double alpha) {
    return new Step(alpha, 0, 0, 0, 0);
  }
}
