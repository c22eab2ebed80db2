package org.sphaera.scheme;

import java.util.Optional;
import java.util.function.Predicate;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scenario.Keys;
import org.sphaera.scheme.ConjugateGradients.Stride;
import org.sphaera.scheme.Kernel.Effort;

/**
 * What surrounds {@link ConjugateGradients}: it chooses between cheap and exact passes, renews the
 * residual from the data, restarts, and confirms the end with an exact pass.
 */
final class CgPhase {
  /** The paper restarts when Q fails to fall, but not more often than this (its section 3.2). */
  private static final int MIN_STEPS_BETWEEN_PAPER_RESTARTS = 5;

  private final Kernel kernel;
  private final Settings settings;
  private final Progress progress;
  private final Renewals renewals;

  /** Where a scheme left off: at the run's end, or with a step that the next pass must take. */
  record Pause(Optional<Outcome> outcome, Step step) {
    static Pause before(Step step) {
      return new Pause(Optional.empty(), step);
    }
  }

  CgPhase(Kernel kernel, Settings settings, Progress progress) {
    this.kernel = kernel;
    this.settings = settings;
    this.progress = progress;
    renewals = new Renewals(settings.cheapPasses());
  }

  /** Solves from the kernel's present state. */
  Outcome solve() {
    PassResult start = kernel.pass(Step.START, Effort.RENEWAL);
    kernel.record(progress.evaluation(start));
    return progress.verdict(false, 0).orElseGet(() -> finish(start));
  }

  /** Goes on to the tolerance from the pass just made, and confirms it by an exact pass. */
  Outcome finish(PassResult start) {
    return iterate(start, progress::reached, true, "").outcome().orElseThrow();
  }

  /** Goes on from the pass just made until a step meets the goal, which then gets the note. */
  Pause approach(PassResult start, Predicate<Iteration> goal, String note) {
    return iterate(start, goal, false, note);
  }

  private Pause iterate(PassResult start, Predicate<Iteration> goal, boolean confirm, String note) {
    ConjugateGradients gradients = new ConjugateGradients(settings.restart() == Keys.Restart.PAPER);
    gradients.start(start);
    renewals.begin(start.residualDotNext());
    for (int steps = 1; ; steps++) {
      Effort effort = renewals.cheap() ? Effort.CHEAP : Effort.EXACT;
      Stride stride = gradients.advance(kernel.pass(gradients.trialStep(), effort));
      Iteration iteration = progress.conjugateStep(stride);
      String restart = reasonToRestart(steps, stride);
      boolean arrived = stride.alpha() > 0 && stride.rho() > 0 && goal.test(iteration);
      kernel.record(iteration.noted(arrived ? note : restart));
      Optional<Outcome> outcome = progress.verdict(false, stride.alpha());
      if (outcome.isPresent() || (arrived && !confirm)) {
        return new Pause(outcome, Step.arrive(stride.alpha()));
      }
      if (arrived || renewals.due(stride.rho()) || !restart.isEmpty()) {
        // Line 2 again: r and w from the data rather than from the recurrence.
        PassResult there =
            kernel.pass(Step.arrive(stride.alpha()), arrived ? Effort.CLOSING : Effort.RENEWAL);
        Iteration exact = progress.evaluation(there);
        kernel.record(exact);
        outcome = progress.verdict(arrived && progress.confirms(exact, stride.rho()), 0);
        if (outcome.isPresent()) {
          return new Pause(outcome, Step.START);
        }
        // A renewed r is not orthogonal to the old direction. Keeping that would slow CG for good.
        gradients.start(there);
        steps = 0;
        renewals.renewed(stride.rho(), there.residualDotNext());
      }
    }
  }

  private String reasonToRestart(int steps, Stride stride) {
    if (!(stride.alpha() > 0 && stride.rho() > 0)) {
      return "restart: rho or the curvature is not positive";
    } else if (steps >= settings.restartPeriod()) {
      return "restart after " + steps + " steps";
    } else if (settings.restart() == Keys.Restart.PAPER
        && stride.q() >= stride.oldQ()
        && steps >= MIN_STEPS_BETWEEN_PAPER_RESTARTS) {
      return "restart: Q did not fall";
    }
    return "";
  }
}
