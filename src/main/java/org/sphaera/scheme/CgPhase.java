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
 * residual from the data, restarts, and ends the run.
 *
 * <p>A closing pass judges the residuals. It comes as soon as they are final, and the tolerance is
 * within the cheap operator's reach. If the solution is then still short of it, cheap passes do the
 * rest, and the residuals are not judged again.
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
    return progress.verdict(false, 0).orElseGet(() -> finish(start, false));
  }

  /** Goes on to the tolerance from the pass just made, which may have been a closing one. */
  Outcome finish(PassResult start, boolean closing) {
    ConjugateGradients gradients = begin(start);
    for (boolean judged = closing && isFinal(start); ; ) {
      Leg leg = advance(gradients, progress::reached, "", true);
      if (leg.outcome.isPresent()) {
        return leg.outcome.get();
      }
      double rho = leg.last.rho();
      boolean inReach =
          leg.last.u1() < Progress.NEGLIGIBLE
              && renewals.reaches(progress.fallAhead(leg.last) / Renewals.SURPRISE);
      Effort effort =
          leg.arrived && judged && renewals.trusts(rho)
              ? Effort.LAST
              : leg.arrived || (inReach && !judged) ? Effort.CLOSING : Effort.RENEWAL;
      // Line 2 again: r and w from the data rather than from the recurrence.
      PassResult there = kernel.pass(Step.arrive(leg.last.alpha()), effort);
      Iteration evaluation = progress.evaluation(there);
      kernel.record(evaluation);
      Optional<Outcome> outcome =
          progress.verdict(effort != Effort.RENEWAL && progress.confirms(evaluation, rho), 0);
      if (outcome.isPresent()) {
        return outcome.get();
      }
      // A renewed r is not orthogonal to the old direction. Keeping that would slow CG for good.
      gradients.start(there);
      if (effort != Effort.LAST) {
        judged = effort == Effort.CLOSING && isFinal(there);
        renewals.renewed(rho, there.residualDotNext());
      }
    }
  }

  /**
   * Goes on from the pass just made until a step meets the goal and gets the note, or an exact pass
   * is due anyway.
   */
  Pause approach(PassResult start, Predicate<Iteration> goal, String note) {
    Leg leg = advance(begin(start), goal, note, false);
    return new Pause(leg.outcome, Step.arrive(leg.last.alpha()));
  }

  /** An unbroken run of steps. */
  private record Leg(Iteration last, boolean arrived, Optional<Outcome> outcome) {}

  private ConjugateGradients begin(PassResult start) {
    ConjugateGradients gradients = new ConjugateGradients(settings.restart() == Keys.Restart.PAPER);
    gradients.start(start);
    renewals.begin(start.residualDotNext());
    return gradients;
  }

  private static boolean isFinal(PassResult pass) {
    return Math.sqrt(pass.residualDotNext() / (double) pass.unknowns()) < Progress.NEGLIGIBLE;
  }

  private Leg advance(
      ConjugateGradients gradients, Predicate<Iteration> goal, String note, boolean toTheEnd) {
    for (int steps = 1; ; steps++) {
      Effort effort = renewals.cheap() ? Effort.CHEAP : Effort.EXACT;
      Stride stride = gradients.advance(kernel.pass(gradients.trialStep(), effort));
      Iteration iteration = progress.conjugateStep(stride);
      String restart = reasonToRestart(steps, stride);
      boolean arrived = stride.alpha() > 0 && stride.rho() > 0 && goal.test(iteration);
      kernel.record(iteration.noted(arrived ? note : restart));
      Optional<Outcome> outcome = progress.verdict(false, stride.alpha());
      // Exact steps need no renewal, but the weights should not wait for ever.
      boolean due = renewals.due(stride.rho()) && (renewals.cheap() || !toTheEnd);
      if (outcome.isPresent() || arrived || due || !restart.isEmpty()) {
        return new Leg(iteration, arrived, outcome);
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
