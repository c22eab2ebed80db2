package org.sphaera.scheme;

import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * What the schemes need to know of a scenario, and of the run so far.
 *
 * @param cheapPasses whether CG may use the per-transit operator
 * @param relaxation the share of w that a step of SI applies
 * @param passesBefore the passes of this run that were made under other settings
 * @param knownEigenvalue from an earlier solution of the same problem, or NaN
 */
public record Settings(
    Keys.Scheme scheme,
    boolean robust,
    boolean cheapPasses,
    boolean fitsEffects,
    double relaxation,
    Keys.Stop stop,
    double tolerance,
    int maxPasses,
    Keys.Restart restart,
    int restartPeriod,
    double weightsSettled,
    int passesBefore,
    double knownEigenvalue) {

  public static Settings of(
      Scenario scenario, boolean fitsEffects, int passesBefore, double knownEigenvalue) {
    Keys.KernelType kernel = scenario.get(Keys.KERNEL);
    // Undamped, block Jacobi swaps the frames of sources and attitude for ever: with n blocks the
    // preconditioned matrix has eigenvalues up to n.
    double relaxation = kernel != Keys.KernelType.JACOBI ? 1 : fitsEffects ? 0.65 : 0.9;
    return new Settings(
        scenario.get(Keys.SCHEME),
        scenario.robust(),
        kernel == Keys.KernelType.FAST,
        fitsEffects,
        relaxation,
        scenario.get(Keys.STOP),
        scenario.get(Keys.TOLERANCE),
        scenario.get(Keys.MAX_ITERATIONS),
        scenario.get(Keys.RESTART),
        scenario.get(Keys.RESTART_PERIOD),
        scenario.get(Keys.WEIGHTS_SETTLED),
        passesBefore,
        knownEigenvalue);
  }
}
