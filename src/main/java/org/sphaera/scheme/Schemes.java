package org.sphaera.scheme;

import org.sphaera.scenario.Keys;

/** The way into the schemes. */
public final class Schemes {

  private Schemes() {}

  /** Iterates from the kernel's present state until a reason to stop. */
  public static Outcome solve(Kernel kernel, Settings settings) {
    Progress progress = new Progress(settings);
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
