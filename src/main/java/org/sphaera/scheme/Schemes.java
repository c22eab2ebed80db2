package org.sphaera.scheme;

import java.util.List;
import org.sphaera.kernel.Step;
import org.sphaera.scenario.Keys;

/** The way into the schemes. */
public final class Schemes {

  private Schemes() {}

  /** Iterates from the kernel's present state until a reason to stop. */
  public static Outcome solve(Kernel kernel, Settings settings) {
    Progress progress = new Progress(settings);
    if (settings.past().solved()) {
      Iteration check = progress.evaluation(kernel.pass(Step.START, Kernel.Effort.CLOSING));
      kernel.record(check);
      if (check.u1() < Progress.NEGLIGIBLE) {
        return new Outcome(
            Outcome.Status.CONVERGED,
            "the primaries and their measurements are those of the cycle before, and one pass has confirmed its solution",
            0,
            settings.goal().tolerance(),
            List.of());
      }
    }
    if (settings.scheme() == Keys.Scheme.SI) {
      return new SimpleIteration(kernel, settings, progress).solve();
    } else if (settings.robust()) {
      return new Hybrid(kernel, settings, progress).solve();
    }
    // Under formal weights the hybrid scheme has nothing to alternate with, and is plain CG.
    return settings.screensPriors()
        ? new PriorScreening(kernel, settings, progress).solve()
        : new CgPhase(kernel, settings, progress).solve();
  }
}
