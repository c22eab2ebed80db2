package org.sphaera.scheme;

import java.util.Optional;
import java.util.function.Predicate;
import org.sphaera.kernel.PassResult;
import org.sphaera.kernel.Step;
import org.sphaera.scenario.Keys;
import org.sphaera.scheme.Kernel.Effort;

/**
 * Algorithm 5 of Bombrun et al. (2012): conjugate gradients with one kernel pass a step.
 *
 * <p>The paper tries a unit step and extrapolates r and w from it by alpha. That multiplies any
 * error in them by |1 - alpha|, which exceeds one here. So the trial step is as long as the last
 * alpha instead, and errors from rounding, non-linearity and the frame rotator die out.
 */
final class ConjugateGradients {
  private static final int MIN_STEPS_BETWEEN_PAPER_RESTARTS = 5;

  private final Kernel kernel;
  private final Settings settings;
  private final Monitor monitor;
  private final Renewals renewals;

  /** Where CG left off: at the run's end, or at its goal with a step of alpha yet to be taken. */
  record Pause(Optional<Outcome> outcome, double alpha) {}

  ConjugateGradients(Kernel kernel, Settings settings, Monitor monitor) {
    this.kernel = kernel;
    this.settings = settings;
    this.monitor = monitor;
    renewals = new Renewals(settings.cheapPasses());
  }

  /** Solves from the kernel's present state. */
  Outcome solve() {
    PassResult start = kernel.pass(Step.START, Effort.RENEWAL);
    kernel.record(monitor.evaluation(start));
    return monitor.verdict(false, 0).orElseGet(() -> finish(start));
  }

  /** Goes on to the tolerance from the pass just made, and confirms it by an exact pass. */
  Outcome finish(PassResult start) {
    return iterate(start, monitor::reached, true, "").outcome().orElseThrow();
  }

  /** Goes on from the pass just made until a step meets the goal, which then gets the note. */
  Pause approach(PassResult start, Predicate<Iteration> goal, String note) {
    return iterate(start, goal, false, note);
  }

  private Pause iterate(PassResult start, Predicate<Iteration> goal, boolean confirm, String note) {
    double q = start.q();
    double rho = start.residualDotNext();

    renewals.begin(rho);
    Step step = Step.conjugate(0, 1, 0, 1);
    for (int steps = 1; ; steps++) {
      PassResult tried = kernel.pass(step, renewals.cheap() ? Effort.CHEAP : Effort.EXACT);
      double curvature = (rho - tried.residualDotP()) / step.trial();
      double alpha = curvature > 0 && rho > 0 ? rho / curvature : 0;
      double blend = alpha / step.trial();
      double newRho =
          (1 - blend) * ((1 - blend) * rho + 2 * blend * tried.residualDotW())
              + blend * blend * tried.residualDotNext();
      double newQ =
          renewals.cheap()
              ? q - alpha * rho
              : tried.q() - (step.trial() - alpha) * (step.trial() - alpha) * curvature;

      Iteration iteration = monitor.conjugateStep(tried, step.beta(), alpha, rho, newRho, newQ);
      String restart = reasonToRestart(steps, alpha, newRho, newQ >= q);
      boolean arrived = alpha > 0 && newRho > 0 && goal.test(iteration);
      kernel.record(iteration.noted(arrived ? note : restart));
      Optional<Outcome> outcome = monitor.verdict(false, alpha);
      if (outcome.isPresent() || (arrived && !confirm)) {
        return new Pause(outcome, alpha);
      }

      double trial = alpha > 0 && settings.restart() != Keys.Restart.PAPER ? alpha : 1;

      if (!arrived && !renewals.due(newRho) && restart.isEmpty()) {
        step = Step.conjugate(alpha, blend, newRho / rho, trial);
        q = newQ;
        rho = newRho;

        continue;
      }

      // Line 2 again: r and w from the data rather than from the recurrence.
      PassResult there = kernel.pass(Step.arrive(alpha), arrived ? Effort.CLOSING : Effort.RENEWAL);
      Iteration exact = monitor.evaluation(there);
      kernel.record(exact);
      outcome = monitor.verdict(arrived && monitor.confirms(exact, newRho), 0);
      if (outcome.isPresent()) {
        return new Pause(outcome, 0);
      }
      // A renewed r is not orthogonal to the old direction. Keeping that would slow CG for good.
      step = Step.conjugate(0, 1, 0, trial);
      steps = 0;
      q = there.q();
      rho = there.residualDotNext();
      renewals.renewed(newRho, rho);
    }
  }

  private String reasonToRestart(int steps, double alpha, double rho, boolean failedToFall) {
    if (!(alpha > 0 && rho > 0)) {
      return "restart: rho or the curvature is not positive";
    } else if (steps >= settings.restartPeriod()) {
      return "restart after " + steps + " steps";
    } else if (settings.restart() == Keys.Restart.PAPER
        && failedToFall
        && steps >= MIN_STEPS_BETWEEN_PAPER_RESTARTS) {
      return "restart: Q did not fall";
    }
    return "";
  }
}
