package org.sphaera.scheme;

import org.sphaera.api.Api;

/**
 * One pass, with every criterion of the paper's section 4.4. What does not apply is NaN.
 *
 * @param pass counted from 1
 * @param q the sum of squared weighted residuals
 * @param u1 sqrt(rho / unknowns)
 * @param u2 sqrt(alpha rho / unknowns): the RMS update in units of the statistical errors
 * @param correlation R_k, between this parallax update and the one before
 * @param updateRms of the five source parameters, uas or uas/yr
 * @param updateQuantiles of the absolute parallax updates, uas
 * @param errorRms of the five parameters against the truth
 * @param truncationUas the estimated RMS distance of the parallaxes from the exact solution
 * @param eigenvalue the smallest of the preconditioned normal matrix, as far as it is known
 * @param weightChange the relative change made by a weight update before this pass
 * @param note why the scheme changed course after this pass, or empty
 */
@Api
public record Iteration(
    int pass,
    Phase phase,
    boolean exact,
    double q,
    double alpha,
    double beta,
    double rho,
    double u1,
    double u2,
    double correlation,
    double[] updateRms,
    double[] updateQuantiles,
    double[] errorRms,
    double truncationUas,
    double eigenvalue,
    double weightChange,
    String note) {

  /** The scheme that made the pass. */
  public enum Phase {
    SI,
    CG
  }

  /** This iteration with a note. */
  Iteration noted(String text) {
    return new Iteration(
        pass,
        phase,
        exact,
        q,
        alpha,
        beta,
        rho,
        u1,
        u2,
        correlation,
        updateRms,
        updateQuantiles,
        errorRms,
        truncationUas,
        eigenvalue,
        weightChange,
        text);
  }
}
