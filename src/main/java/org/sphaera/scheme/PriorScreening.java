package org.sphaera.scheme;

import java.util.Optional;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.weights.WeightChange;

/**
 * CG under fixed weights with a prior catalogue. It pauses to take the sources that disagree with
 * their prior out of the primaries, until a pause changes nothing.
 */
record PriorScreening(Kernel kernel, Settings settings, Progress progress) {

  Outcome solve() {
    CgPhase gradients = new CgPhase(kernel, settings, progress);
    PassResult result = kernel.pass(Step.START, Effort.RENEWAL);
    kernel.record(progress.evaluation(result));
    Optional<Outcome> outcome = progress.verdict(false, 0);
    Stall stall = new Stall(Stall.PATIENCE);
    while (outcome.isEmpty()) {
      CgPhase.Pause pause =
          gradients.approach(
              result,
              step -> step.u1() < Hybrid.REDUCTION * Progress.NEGLIGIBLE,
              "to compare the sources with their priors");
      if (pause.outcome().isPresent()) {
        return pause.outcome().get();
      }
      Step step = pause.step();
      WeightChange update = kernel.updateWeights(step, progress.near());
      result = kernel.pass(step, Effort.RENEWAL);
      kernel.record(
          progress
              .simpleStep(result, update)
              .noted("%d sources changed their rank".formatted(update.flips())));
      outcome = progress.verdict(false, 0);
      if (outcome.isEmpty() && (update.flips() == 0 || stall.after((double) update.flips()))) {
        return gradients.finish(result, false);
      }
    }
    return outcome.get();
  }
}
