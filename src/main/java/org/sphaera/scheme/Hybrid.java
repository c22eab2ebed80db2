package org.sphaera.scheme;

import java.util.Locale;
import java.util.Optional;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scheme.CgPhase.Pause;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.weights.WeightChange;

/**
 * Weight updates and CG under frozen weights, by turns (paper, section 5; docs/method.md).
 *
 * <p>Each update disturbs the solution, and CG removes most of that before the next. Each also
 * moves the sources by a share q of what the one before did, so all later ones together will move
 * them by q / (1 - q) times the last move. The weights are final once that is within half of
 * weights.tolerance. CG's truncation error gets the other half.
 */
record Hybrid(Kernel kernel, Settings settings, Progress progress) {
  /**
   * Between two updates CG shrinks U1 by this much, or by q if that is more. The next update undoes
   * about as much, so more would be wasted.
   */
  static final double REDUCTION = 0.2;

  /**
   * The bounds of q. The first moves shrink tenfold, but the attitude's excess noise then sets the
   * pace, at 0.3 to 0.5. Moves that hardly shrink come from a few sources that swing to and fro.
   */
  private static final GeometricTail MOVES = new GeometricTail(0.5, Stall.PROGRESS);

  /**
   * An error of the solution changes the weights, and those move it by at most this share of it.
   */
  private static final double FEEDBACK = 0.05;

  Outcome solve() {
    CgPhase gradients = new CgPhase(kernel, settings, progress);
    Pause pause = settings.past().cold() ? descend(gradients) : Pause.before(Step.START);
    double share = settings.goal().share();
    Stall stall = new Stall(Stall.PATIENCE);
    for (double lastMove = Double.NaN; pause.outcome().isEmpty(); ) {
      WeightChange update = kernel.updateWeights(pause.step(), progress.near());
      double move = update.provisional() ? Double.NaN : update.move();
      double ahead =
          MOVES.after(lastMove, move)
              + FEEDBACK * progress.truncationUas() / update.formalErrorUas();
      double reduction =
          move > REDUCTION * lastMove ? Math.min(move / lastMove, MOVES.leastRatio()) : REDUCTION;
      lastMove = move;
      boolean settled = update.change() < settings.weightsSettled();
      boolean last = settled && ahead < share / 2;
      PassResult result = kernel.pass(pause.step(), last ? Effort.CLOSING : Effort.RENEWAL);
      Iteration pass = progress.simpleStep(result, update);
      boolean frozen = !last && !update.provisional() && stall.after(pass.u1());
      if (last || frozen) {
        progress.allow(share / 2, update.formalErrorUas());
      }
      // With a tolerance in place of a share, weights and solution must both come to rest within
      // it.
      boolean done =
          progress.reached(pass) && (last || (share == 0 && settled && update.decided()));
      kernel.record(
          pass.noted(
              String.format(
                  Locale.ROOT,
                  "%s: the weights changed by %.2g%s",
                  done ? "done" : last || frozen ? "to CG for good" : "to CG",
                  update.change(),
                  last || done ? ", and have settled" : frozen ? ", and no longer settle" : "")));
      Optional<Outcome> end = progress.verdict(done, 0);
      if (last) {
        return end.orElseGet(() -> gradients.finish(result, true))
            .adding(
                String.format(
                    Locale.ROOT,
                    "the weights have settled, and further updates would move the parallaxes by about %.1g of their errors",
                    ahead));
      } else if (end.isPresent()) {
        return end.get();
      } else if (frozen) {
        progress.froze(update, pass);
        return gradients.finish(result, false);
      }
      pause =
          gradients.approach(
              result,
              step -> step.u1() < reduction * pass.u1(),
              "to the weights, which will disturb more than is left");
    }
    return pause.outcome().get();
  }

  /**
   * Residuals say nothing of outliers while the starting errors dwarf the noise, so CG goes first.
   */
  private Pause descend(CgPhase gradients) {
    PassResult start = kernel.pass(Step.START, Effort.RENEWAL);
    kernel.record(progress.evaluation(start));
    Optional<Outcome> outcome = progress.verdict(false, 0);
    return outcome.isPresent()
        ? new Pause(outcome, Step.START)
        : gradients.approach(
            start,
            step -> step.u1() < Progress.NEAR,
            "to the weights: the descent has made the residuals fit for them");
  }
}
