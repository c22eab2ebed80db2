package org.sphaera.scheme;

import java.util.Optional;
import java.util.function.Predicate;
import org.sphaera.kernel.PassResult;
import org.sphaera.kernel.Step;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.weights.WeightChange;

/**
 * SI with weight updates and CG with frozen weights, by turns (paper, section 5), as the {@link
 * HybridSchedule} decides. The last SI pass of a turn is the first kernel call of CG.
 */
record Hybrid(Kernel kernel, Settings settings, Progress progress) {
  private static final String BACK_TO_SI = "to SI: the next weights will disturb more than is left";

  /** Renewals restart CG, and may keep it from ever settling on an eigenvalue. */
  private static final int LONGEST_WAIT = 10;

  Outcome solve() {
    HybridSchedule schedule = new HybridSchedule(settings.weightsSettled());
    CgPhase gradients = new CgPhase(kernel, settings, progress);
    Step step = Step.START;
    while (true) {
      WeightChange update = kernel.updateWeights(step);
      PassResult result =
          kernel.pass(step, schedule.settled(update) ? Effort.RENEWAL : Effort.EXACT);
      Iteration iteration = progress.simpleStep(result, update.change());
      HybridSchedule.Next next =
          schedule.after(update, iteration.truncationUas(), progress.reached(iteration));
      kernel.record(iteration.noted(next.reason()));

      Optional<Outcome> outcome = progress.verdict(next instanceof HybridSchedule.Done, 0);
      if (outcome.isPresent()) {
        return outcome.get();
      } else if (next instanceof HybridSchedule.Finish) {
        Outcome last = gradients.finish(result);
        String reason = last.reason() + "; the weights were frozen when they no longer settled";
        return new Outcome(last.status(), reason, last.pendingAlpha());
      } else if (next instanceof HybridSchedule.Conjugate phase) {
        CgPhase.Pause pause =
            gradients.approach(result, shrunk(iteration, phase.reduction()), BACK_TO_SI);
        if (pause.outcome().isPresent()) {
          return pause.outcome().get();
        }
        step = Step.arrive(pause.alpha());
      } else {
        step = Step.simple(settings.relaxation());
      }
    }
  }

  /**
   * The goal of a CG phase. The first also runs until the smallest eigenvalue is known, if it can.
   */
  private Predicate<Iteration> shrunk(Iteration start, double reduction) {
    return step ->
        (step.eigenvalue() > 0 || step.pass() - start.pass() >= LONGEST_WAIT)
            && (step.rho() < reduction * reduction * start.rho()
                || step.truncationUas() < reduction * start.truncationUas());
  }
}
