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
  /** Sources are judged at this U1. The slowest modes are then a tenth of the errors or less. */
  private static final double JUDGED_U1 = 0.003;

  /**
   * A source that is demoted three times stays out, so more pauses than this change next to
   * nothing.
   */
  private static final int MAX_PAUSES = 8;

  Outcome solve() {
    CgPhase gradients = new CgPhase(kernel, settings, progress);
    PassResult result = kernel.pass(Step.START, Effort.RENEWAL);
    kernel.record(progress.evaluation(result));
    Optional<Outcome> outcome = progress.verdict(false, 0);
    for (int pauses = 1; outcome.isEmpty(); pauses++) {
      CgPhase.Pause pause =
          gradients.approach(
              result, step -> step.u1() < JUDGED_U1, "to compare the sources with their priors");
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
      if (outcome.isEmpty() && (update.flips() == 0 || pauses == MAX_PAUSES)) {
        return gradients.finish(result);
      }
    }
    return outcome.get();
  }
}
