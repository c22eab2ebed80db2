package org.sphaera.scheme;

import java.util.Optional;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.weights.WeightChange;

/**
 * SI with weight updates and CG with frozen weights, by turns (paper, section 5), as the {@link
 * HybridSchedule} decides. The last SI pass of a turn is the first kernel call of CG.
 */
record Hybrid(Kernel kernel, Settings settings, Progress progress) {

  Outcome solve() {
    HybridSchedule schedule =
        new HybridSchedule(settings.weightsSettled(), settings.goal().share());
    CgPhase gradients = new CgPhase(kernel, settings, progress);
    CgPhase.Pause pause =
        settings.past().cold() ? descend(gradients) : new CgPhase.Pause(Optional.empty(), 0);
    Step step = Step.arrive(pause.alpha());
    while (pause.outcome().isEmpty()) {
      WeightChange update = kernel.updateWeights(step, progress.near());
      PassResult result = kernel.pass(step, Effort.RENEWAL);
      Iteration iteration = progress.simpleStep(result, update);
      HybridSchedule.Next next = schedule.after(update, iteration, progress.reached(iteration));
      kernel.record(iteration.noted(next.reason()));
      Optional<Outcome> outcome = progress.verdict(next instanceof HybridSchedule.Done, 0);
      if (outcome.isPresent()) {
        return outcome.get();
      } else if (next instanceof HybridSchedule.Finish last) {
        progress.allow(last.share(), update.formalErrorUas());
        if (last.verdict().isEmpty()) {
          progress.froze(update, iteration);
          return gradients.finish(result);
        }
        return gradients.finish(result).adding(last.verdict());
      } else if (next instanceof HybridSchedule.Conjugate phase) {
        pause =
            gradients.approach(
                result, phase.goal(), "to SI: the next weights will disturb more than is left");
        step = Step.arrive(pause.alpha());
      } else {
        step = Step.simple(settings.relaxation());
      }
    }
    return pause.outcome().get();
  }

  /**
   * Residuals say nothing of outliers while the starting errors dwarf the noise, so CG goes first.
   */
  private CgPhase.Pause descend(CgPhase gradients) {
    PassResult start = kernel.pass(Step.START, Effort.RENEWAL);
    Iteration first = progress.evaluation(start);
    kernel.record(first);
    Optional<Outcome> outcome = progress.verdict(false, 0);
    return outcome.isPresent()
        ? new CgPhase.Pause(outcome, 0)
        : gradients.approach(
            start,
            HybridSchedule.firstDescent(first),
            "to SI: the residuals are down to the noise");
  }
}
