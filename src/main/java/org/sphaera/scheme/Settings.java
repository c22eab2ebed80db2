package org.sphaera.scheme;

import org.sphaera.scenario.Goal;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * What the schemes need to know of a scenario, and of the run so far.
 *
 * @param screensPriors whether sources that disagree with an earlier catalogue must be sought
 * @param cheapPasses whether CG may use the cheap operator
 * @param relaxation the share of w that a step of SI applies
 */
public record Settings(
    Keys.Scheme scheme,
    boolean robust,
    boolean screensPriors,
    boolean cheapPasses,
    boolean fitsEffects,
    double relaxation,
    Goal goal,
    int maxPasses,
    Keys.Restart restart,
    int restartPeriod,
    double weightsSettled,
    Past past) {

  /**
   * What came before this scheme started.
   *
   * @param passes of this run, made under other settings
   * @param eigenvalue the smallest, from an earlier solution of the same problem; or NaN
   * @param cold whether the unknowns are still at their starting values, under formal weights
   * @param solved whether they are the solution of an earlier cycle with the same equations
   */
  public record Past(int passes, double eigenvalue, boolean cold, boolean solved) {
    /** For a new run. */
    public static final Past NONE = new Past(0, Double.NaN, true, false);
  }

  public static Settings of(Scenario scenario, boolean fitsEffects, Past past) {
    Keys.KernelType kernel = scenario.get(Keys.KERNEL);
    // Undamped, block Jacobi swaps the frames of sources and attitude for ever: with n blocks the
    // preconditioned matrix has eigenvalues up to n.
    double relaxation = kernel != Keys.KernelType.JACOBI ? 1 : 1.8 / (fitsEffects ? 3 : 2);
    return new Settings(
        scenario.get(Keys.SCHEME),
        scenario.robust(),
        scenario.hasPriorCatalogue(),
        kernel == Keys.KernelType.FAST,
        fitsEffects,
        relaxation,
        Goal.of(scenario),
        scenario.get(Keys.MAX_ITERATIONS),
        scenario.get(Keys.RESTART),
        scenario.get(Keys.RESTART_PERIOD),
        scenario.get(Keys.WEIGHTS_SETTLED),
        past);
  }
}
