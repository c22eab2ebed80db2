package org.sphaera.scheme;

import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;

/**
 * Algorithm 5 of Bombrun et al. (2012): conjugate gradients with one kernel pass a step. The
 * comments give the paper's line numbers. {@link CgPhase} decides when to start, renew and stop.
 *
 * <p>The vectors lie with the workers, so their updates are collected in a {@link Step}, which the
 * next pass applies before it evaluates the kernel. A tilde marks the results of that evaluation.
 *
 * <p>The paper tries a step of length t = 1, and extrapolates r and w from it to alpha. That
 * multiplies any error in them by |1 - alpha|, which exceeds one here. So t is the last alpha
 * instead, and errors from rounding, non-linearity and the frame rotator die out. With f = alpha /
 * t in the place of alpha, lines 11 and 12 give
 *
 * <pre>
 *   rho = ((1 - f) r + f r~) . ((1 - f) w + f w~)
 *       = (1 - f)^2 rho_old + 2 f (1 - f) r~.w + f^2 r~.w~
 * </pre>
 *
 * <p>because every preconditioner is symmetric, so that r.w~ = r~.w. Likewise p.r = rho_old in line
 * 8, because r is orthogonal to the direction before. The vector r is therefore never stored.
 */
public final class ConjugateGradients {

  private final boolean unitTrials;
  private Step updates = Step.START;
  private double trial = 1;
  private double q;
  private double rho;

  /**
   * One turn of the loop.
   *
   * @param beta with which the step's direction was made
   * @param alpha the step's length; 0 if rounding has left no way down
   */
  public record Stride(
      PassResult tried,
      double beta,
      double alpha,
      double oldRho,
      double rho,
      double oldQ,
      double q) {}

  /** With {@code unitTrials}, t stays 1 as in the paper. */
  public ConjugateGradients(boolean unitTrials) {
    this.unitTrials = unitTrials;
  }

  /** Begins, or begins afresh, from a pass that has just evaluated the kernel at x. */
  public void start(PassResult atX) {
    q = atX.q(); // 2: (Q, r, w) = kernel(x)
    rho = atX.residualDotNext(); // 3: rho = r.w
    updates = Step.START.blending(1).redirecting(0); // 4: p = w
  }

  /** The loop's lines 6 and 7: the step after which to evaluate kernel(x + t p). */
  public Step trialStep() {
    return updates.trying(trial);
  }

  /** The rest of the loop, with the result of that evaluation. */
  public Stride advance(PassResult tilde) {
    double t = trial;
    double lastBeta = updates.beta();

    double curvature = (rho - tilde.residualDotP()) / t; // 8: p.N p = p.(r - r~) / t
    double alpha = curvature > 0 && rho > 0 ? rho / curvature : 0; // 8
    updates = Step.START.advancing(alpha); // 9: x = x + alpha p
    double oldQ = q;
    // 10: Q. A cheap pass has no Q~, but the step lowers Q by alpha rho.
    q =
        Double.isNaN(tilde.q())
            ? q - alpha * rho
            : tilde.q() - (t - alpha) * (t - alpha) * curvature;
    double f = alpha / t; // 11: r = (1 - f) r + f r~
    updates = updates.blending(f); // 12: w = (1 - f) w + f w~
    double oldRho = rho; // 13
    // 14: rho = r.w
    rho =
        (1 - f) * ((1 - f) * oldRho + 2 * f * tilde.residualDotW())
            + f * f * tilde.residualDotNext();
    double beta = rho / oldRho; // 15
    updates = updates.redirecting(beta); // 16: p = w + beta p
    trial = alpha > 0 && !unitTrials ? alpha : 1;
    return new Stride(tilde, lastBeta, alpha, oldRho, rho, oldQ, q);
  }
}
