package org.sphaera.scheme;

import java.util.Optional;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.weights.WeightChange;

/** Algorithm 4 of Bombrun et al. (2012), with a weight update before each pass if it is robust. */
record SimpleIteration(Kernel kernel, Settings settings, Progress progress) {
  /** Weights whose changes have not shrunk for so many updates are flipping to and fro. */
  private static final int PATIENCE = 25;

  Outcome solve() {
    Stall stall = new Stall(PATIENCE);
    boolean reweighing = settings.robust() || settings.screensPriors();
    // Line 4, x = x + w, is the step that the next pass takes first.
    for (Step step = Step.START; ; step = Step.simple(settings.relaxation())) {
      WeightChange update = reweighing ? kernel.updateWeights(step, progress.near()) : null;

      PassResult result = kernel.pass(step, Kernel.Effort.EXACT); // 3: (Q, r, w) = kernel(x)
      Iteration iteration = progress.simpleStep(result, update);
      if (update != null) {
        // SI's estimate comes from its updates, which include those of the weights.
        progress.allow(settings.goal().share(), update.formalErrorUas());
      }
      if (update != null
          && settings.robust()
          && !update.provisional()
          && stall.after(update.change())) {
        reweighing = false;
        progress.froze(update, iteration);
        iteration = iteration.noted("the weights no longer settle, and are now frozen");
      }
      kernel.record(iteration);
      Optional<Outcome> outcome =
          progress.verdict(progress.reached(iteration) && (update == null || update.decided()), 0);
      if (outcome.isPresent()) {
        return outcome.get();
      }
    }
  }
}
