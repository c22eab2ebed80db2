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
    Monitor monitor = new Monitor(settings);
    return switch (settings.scheme()) {
      case SI -> new SimpleIteration(kernel, settings, monitor).solve();
      case CG -> new ConjugateGradients(kernel, settings, monitor).solve();
      case HYBRID ->
          settings.robust()
              ? new Hybrid(kernel, settings, monitor).solve()
              : new ConjugateGradients(kernel, settings, monitor).solve();
    };
  }

  /**
   * How far Q falls when CG runs from the kernel's present state. If that state is a solution and
   * the kernel adds a force f on one unknown, the fall is f^2 times that unknown's variance, with
   * all its correlations.
   */
  public static double fallOfQ(Kernel kernel, Settings settings) {
    double[] fall = {0};
    int[] smallSteps = {0};
    Monitor monitor = new Monitor(settings);
    PassResult start = kernel.pass(Step.START, Kernel.Effort.RENEWAL);
    new ConjugateGradients(kernel, settings, monitor)
        .approach(
            start,
            step -> {
              double gain = step.alpha() * step.rho() / step.beta();
              fall[0] += gain;
              smallSteps[0] = gain < VARIANCE_PRECISION * fall[0] ? smallSteps[0] + 1 : 0;
              return smallSteps[0] >= 2;
            },
            "");
    return fall[0];
  }
}
