package org.sphaera.scheme;

import org.sphaera.kernel.PassResult;
import org.sphaera.kernel.Step;

/** The way into the schemes. */
public final class Schemes {
  /** A variance is good to about this share when a CG step adds no more than that to it. */
  private static final double VARIANCE_PRECISION = 1e-3;

  private Schemes() {}

  /** Iterates from the kernel's present state until a reason to stop. */
  public static Outcome solve(Kernel kernel, Settings settings) {
    Progress progress = new Progress(settings);
    return switch (settings.scheme()) {
      case SI -> new SimpleIteration(kernel, settings, progress).solve();
      case CG -> new CgPhase(kernel, settings, progress).solve();
      case HYBRID ->
          settings.robust()
              ? new Hybrid(kernel, settings, progress).solve()
              : new CgPhase(kernel, settings, progress).solve();
    };
  }

  /**
   * Lets a solution yield to a perturbation that the kernel adds on one unknown, and returns how
   * far Q has risen. That unknown's displacement squared, over this rise, is its variance with all
   * its correlations; the ratio is stationary, so a rough solve serves. NaN if even that fails.
   */
  public static double marginalVariance(Kernel kernel, Settings settings) {
    double[] fall = {0};
    int[] smallSteps = {0};
    PassResult start = kernel.pass(Step.START, Kernel.Effort.RENEWAL);
    CgPhase.Pause pause =
        new CgPhase(kernel, settings, new Progress(settings))
            .approach(
                start,
                step -> {
                  double gain = step.alpha() * step.rho() / step.beta();
                  fall[0] += gain;
                  smallSteps[0] = gain < VARIANCE_PRECISION * fall[0] ? smallSteps[0] + 1 : 0;
                  return smallSteps[0] >= 2;
                },
                "");
    if (pause
        .outcome()
        .filter(outcome -> outcome.status() != Outcome.Status.CONVERGED)
        .isPresent()) {
      return Double.NaN;
    }
    return kernel.pass(Step.arrive(pause.alpha()), Kernel.Effort.EXACT).q() - start.q();
  }
}
