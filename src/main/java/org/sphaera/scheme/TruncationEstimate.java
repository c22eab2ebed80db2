package org.sphaera.scheme;

import java.util.ArrayList;
import java.util.List;
import org.sphaera.kernel.pass.PassResult;

/**
 * How far the parallaxes still are from the exact solution.
 *
 * <p>The error is w divided by the eigenvalues of the preconditioned normal matrix, so the parallax
 * part of w over the smallest one bounds it in practice. That part is known a pass late; in between
 * it is scaled by sqrt(rho).
 *
 * <p>That bound would be reached if all of w lay along the slowest mode, which CG's own
 * coefficients rule out. With phi = 1 at a restart and phi' = phi / (phi + beta) after each step,
 * the error's energy is at most phi rho over the smallest eigenvalue (Meurant and Tichy 2019,
 * Numer. Algorithms 82, 937). So the estimate shrinks by sqrt(phi).
 */
final class TruncationEstimate {
  /**
   * The smallest eigenvalue is taken on trust after so many steps, over half of them unbroken.
   * Effects may be nearly degenerate beyond the coarse level, with an eigenvalue that shows late,
   * and need twice as many.
   */
  private static final int TRUSTED_STEPS = 8;

  /** Until then it is taken to be this low; a uniform sky without a second level has 0.1. */
  private static final double CAUTIOUS = 0.002;

  /** SI's ratio creeps up to its limit, and its estimate has no other margin. */
  private static final double SIMPLE_MARGIN = 2;

  /** The ratio is a mean over so many steps, since under block Jacobi the updates alternate. */
  private static final int RATIO_SPAN = TRUSTED_STEPS / 2;

  private static final GeometricTail TAIL = new GeometricTail(0, 1);

  private final boolean fitsEffects;
  private final int trustedSteps;
  private final Lanczos lanczos = new Lanczos();
  private final List<Double> simpleUpdates = new ArrayList<>();
  private double eigenvalue;
  private int steps;
  private int longestRun;
  private boolean settled;
  private double lastScale = Double.NaN;
  private double scale = Double.NaN;
  private double phi = 1;

  /** The rho that CG's last step arrived at, to which phi belongs. */
  private double arrivedRho;

  TruncationEstimate(double knownEigenvalue, boolean fitsEffects) {
    this.fitsEffects = fitsEffects;
    trustedSteps = fitsEffects ? 2 * TRUSTED_STEPS : TRUSTED_STEPS;
    settled = knownEigenvalue > 0;
    eigenvalue = settled ? knownEigenvalue : Double.POSITIVE_INFINITY;
  }

  /** The smallest eigenvalue; NaN until it has settled. */
  double eigenvalue() {
    return settled ? eigenvalue : Double.NaN;
  }

  /** Whether two CG steps have been made, so that {@link #atRho} has something to go on. */
  boolean calibrated() {
    return !Double.isNaN(scale);
  }

  /** Learns from a CG step that began where w had this parallax part and this rho. */
  void conjugateStep(
      double beta, double alpha, double preconditionedRms, double rho, double nextRho) {
    phi = beta == 0 ? 1 : phi;
    // Along a lone slow mode of the effects the bound is tight, and has no margin to give away.
    phi = alpha > 0 && nextRho > 0 && !fitsEffects ? phi / (phi + nextRho / rho) : 1;
    arrivedRho = Math.max(0, nextRho);
    if (alpha > 0) {
      lanczos.add(beta, alpha);
      eigenvalue = Math.min(eigenvalue, lanczos.smallestEigenvalue());
      steps++;
      longestRun = Math.max(longestRun, lanczos.size());
      settled |= steps >= trustedSteps && longestRun > TRUSTED_STEPS / 2;
    }
    // Under block Jacobi, w lies in the sources and the attitude by turns: take the larger of two.
    double latest = preconditionedRms / Math.sqrt(rho);
    scale = Math.max(latest, lastScale);
    lastScale = latest;
  }

  /** The estimate in uas at a point with this rho; NaN before the second CG step. */
  double atRho(double rho) {
    // What an exact pass finds beyond CG's own rho may lie along any mode.
    double size =
        Math.sqrt(phi * Math.max(0, rho)) + Math.sqrt((1 - phi) * Math.max(0, rho - arrivedRho));
    return scale * Math.min(size, Math.sqrt(Math.max(0, rho))) / smallest();
  }

  /**
   * The estimate where a pass has just evaluated the kernel. What cheap passes or new weights have
   * left there may lie along the parallax zero point, which weighs little in rho.
   */
  double at(PassResult result) {
    return Math.max(atRho(result.residualDotNext()), Math.abs(result.zeroPointUas()) / smallest());
  }

  private double smallest() {
    return settled ? eigenvalue : Math.min(eigenvalue, CAUTIOUS);
  }

  /** A step of SI leaves the space in which CG's coefficients hold. */
  void leftConjugateGradients() {
    phi = 1;
  }

  /** The estimate after a step of SI, whose updates shrink by one minus the eigenvalue. */
  double afterSimpleStep(double updateRms) {
    simpleUpdates.add(updateRms);
    int last = simpleUpdates.size() - 1;
    if (last < trustedSteps) {
      return Double.NaN;
    }
    double earlier = simpleUpdates.get(last - RATIO_SPAN);
    double ratio = StrictMath.pow(updateRms / earlier, 1.0 / RATIO_SPAN);
    double recent = Math.max(updateRms, simpleUpdates.get(last - 1) * ratio);
    return ratio < 1 ? SIMPLE_MARGIN * (recent + TAIL.after(recent / ratio, recent)) : Double.NaN;
  }
}
