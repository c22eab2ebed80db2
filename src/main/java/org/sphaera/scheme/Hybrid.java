package org.sphaera.scheme;

import java.util.Locale;
import java.util.Optional;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scheme.CgPhase.Pause;
import org.sphaera.scheme.HybridSchedule.State;
import org.sphaera.scheme.HybridSchedule.Transition;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.weights.WeightChange;

/**
 * SI with weight updates and CG with frozen weights, by turns (paper, section 5; docs/method.md).
 *
 * <pre>
 *   DESCEND -&gt; REWEIGHT -&gt; FINISH, FREEZE or DONE
 *               ^  |  |
 *               +--+  v
 *               +-- REFINE
 * </pre>
 *
 * <p>This class does what each state asks for, and {@link HybridSchedule} chooses the way out of
 * REWEIGHT. That state's pass is also the first kernel call of any CG that follows. DESCEND is
 * {@link #descend}, which only a run from the starting values needs.
 */
record Hybrid(Kernel kernel, Settings settings, Progress progress) {
  Outcome solve() {
    HybridSchedule schedule =
        new HybridSchedule(settings.weightsSettled(), settings.goal().share());
    CgPhase gradients = new CgPhase(kernel, settings, progress);
    Pause pause = settings.past().cold() ? descend(gradients) : Pause.before(Step.START);
    while (pause.outcome().isEmpty()) {
      WeightChange update = kernel.updateWeights(pause.step(), progress.near());
      boolean predicts = settings.cheapPasses() && schedule.mayPredict();
      PassResult result = kernel.pass(pause.step(), predicts ? Effort.PREDICTED : Effort.RENEWAL);
      Iteration pass = progress.simpleStep(result, update);
      Transition next = schedule.after(update, pass, progress.reached(pass));
      kernel.record(pass.noted(next.note()));

      Optional<Outcome> end = progress.verdict(next.to() == State.DONE, 0);
      if (end.isPresent()) {
        return end.get();
      }
      switch (next.to()) {
        case REWEIGHT -> pause = Pause.before(Step.simple(settings.relaxation()));
        case REFINE -> {
          pause =
              gradients.approach(
                  result,
                  schedule.refinementGoal(pass),
                  "to SI: the next weights will disturb more than is left");
          schedule.refinedTo(progress.truncationUas());
        }
        case FINISH -> {
          progress.allow(schedule.leftForTruncation(next), update.formalErrorUas());
          return gradients
              .finish(result)
              .adding(
                  String.format(
                      Locale.ROOT,
                      "the weights have settled, and further updates would move the parallaxes by about %.1g of their errors",
                      next.ahead()));
        }
        case FREEZE -> {
          progress.allow(schedule.leftForTruncation(next), update.formalErrorUas());
          progress.froze(update, pass);
          return gradients.finish(result);
        }
        case DONE -> throw new IllegalStateException("the verdict has ended the run");
      }
    }
    return pause.outcome().get();
  }

  /**
   * Residuals say nothing of outliers while the starting errors dwarf the noise, so CG goes first.
   */
  private Pause descend(CgPhase gradients) {
    PassResult start = kernel.pass(Step.START, Effort.RENEWAL);
    Iteration first = progress.evaluation(start);
    kernel.record(first);
    Optional<Outcome> outcome = progress.verdict(false, 0);
    return outcome.isPresent()
        ? new Pause(outcome, Step.START)
        : gradients.approach(
            start,
            HybridSchedule.descentGoal(first),
            "to SI: the descent has made the residuals fit for weighting");
  }
}
