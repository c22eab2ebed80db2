package org.sphaera.scheme;

import java.util.Locale;
import java.util.function.Predicate;
import org.sphaera.scenario.Goal;
import org.sphaera.weights.WeightChange;

/**
 * The rules by which {@link Hybrid} goes from state to state. It is asked after every pass that
 * followed a weight update, and answers with what to do next and why.
 *
 * <p>Each update moves the sources by a share q of what the one before did. So all later ones
 * together will move them by q / (1 - q) times the last move. The weights are final once that is
 * within half of weights.tolerance; CG's truncation error gets what they leave of it.
 */
final class HybridSchedule {
  /**
   * CG's first descent ends at this U1: its updates are then as small as the statistical errors.
   */
  private static final double DESCENT_U1 = 1;

  /**
   * A descent that has taken so many passes has met slow modes, which leave the residuals small.
   */
  private static final int LONGEST_DESCENT = 40;

  /**
   * Between two updates CG shrinks the truncation error by this much. The next update undoes about
   * as much, so more would be wasted.
   */
  private static final double REDUCTION = 0.2;

  /**
   * CG's first step undoes most of what new weights did to rho, but leaves the smooth errors, which
   * early on still mislead the next update.
   */
  private static final int EARLY_STEPS = 4;

  /** By then the weights change by under a per cent, and further steps would only cost passes. */
  private static final int EARLY_REFINEMENTS = 3;

  /** Renewals restart CG, and may keep it from ever settling on an eigenvalue. */
  private static final int LONGEST_WAIT = 10;

  /** SI gives way to CG after so many steps in a row, even if the weights have not settled. */
  private static final int MAX_SIMPLE_STEPS = 6;

  /**
   * The least q that is assumed. The first moves shrink tenfold, but the attitude's excess noise
   * then sets the pace, at 0.3 to 0.5.
   */
  private static final double LEAST_RATIO = 0.5;

  /** And the largest: moves that hardly shrink come from a few sources that swing to and fro. */
  private static final double LARGEST_RATIO = 0.85;

  /**
   * An error of the solution changes the weights, and those move it by at most this share of it.
   */
  private static final double FEEDBACK = 0.05;

  /**
   * That error is at first taken from the pass after the update, which overstates it. Most runs end
   * within so many refinements all the same, and closer for it; one with very slow modes would
   * never end.
   */
  private static final int CAUTIOUS_REFINEMENTS = 6;

  /**
   * The weights are frozen when so many refinements have not shrunk the disturbance to {@link
   * #PROGRESS} of its least.
   */
  private static final int PATIENCE = 4;

  /**
   * Weights that settle about halve the disturbance each time, so in four tries they pass this with
   * ease.
   */
  private static final double PROGRESS = 0.7;

  /** The weights are final when they need no more than this part of the share. */
  private static final double FOR_WEIGHTS = 0.5;

  /**
   * CG gets what the weights leave, but their part is only an estimate, and counts as at least
   * this.
   */
  private static final double LEAST_FOR_WEIGHTS = 0.25;

  /**
   * Predicted residuals err by a thousandth of the last exact pass's U1. Once U1 is down to this
   * share of that, an exact pass comes between, lest the closing pass find that error and go on.
   */
  private static final double PREDICTED_FALL = 0.05;

  private static final GeometricTail MOVES = new GeometricTail(LEAST_RATIO, LARGEST_RATIO);

  /** The states that a weight update can lead to; see {@link Hybrid}. */
  enum State {
    /** Another update, and a step of SI. */
    REWEIGHT,
    /** CG with these weights, until the next ones would disturb more than is left. */
    REFINE,
    /** CG to the end, because the weights have settled. */
    FINISH,
    /** CG to the end, because they never will. */
    FREEZE,
    /** Weights and solution have both converged. */
    DONE
  }

  /**
   * A decision.
   *
   * @param ahead how far further updates would move the parallaxes, in their errors
   * @param note for the pass's row in iterations.csv
   */
  record Transition(State to, double ahead, String note) {}

  private final double settledChange;

  /** Of the formal errors; see {@link Goal#share}. 0 if the user has given a bound in its place. */
  private final double share;

  private final Stall u1 = new Stall(PATIENCE, PROGRESS);
  private final Stall truncation = new Stall(PATIENCE, PROGRESS);
  private double lastMove = Double.NaN;

  /** The truncation error of the solution that the next weights are made from, or NaN. */
  private double refinedUas = Double.NaN;

  private double exactU1 = Double.NaN;
  private double lastU1 = Double.NaN;
  private int simpleSteps;
  private int refinements;

  /** The arguments are weights.settled and weights.tolerance. */
  HybridSchedule(double settledChange, double share) {
    this.settledChange = settledChange;
    this.share = share;
  }

  /** The goal of DESCEND, which is CG under formal weights from the starting values. */
  static Predicate<Iteration> descentGoal(Iteration start) {
    return step -> step.u1() < DESCENT_U1 || step.pass() - start.pass() >= LONGEST_DESCENT;
  }

  /** Whether the pass after the next update can do without astrometry. */
  boolean mayPredict() {
    // Without a share the run may end on such a pass, which must then be exact.
    return share > 0 && lastU1 > PREDICTED_FALL * exactU1;
  }

  /**
   * Decides after an update and its pass; {@code reached} says whether that met the stopping rule.
   */
  Transition after(WeightChange update, Iteration pass, boolean reached) {
    double ahead = recordMove(update, pass);
    boolean settled = update.change() < settledChange;
    lastU1 = pass.u1();
    exactU1 = pass.exact() ? lastU1 : exactU1;
    simpleSteps++;
    if (worthAnotherUpdate(update, settled)) {
      return new Transition(State.REWEIGHT, ahead, "");
    }
    simpleSteps = 0;

    String change = String.format(Locale.ROOT, "the weights changed by %.2g", update.change());
    if (share == 0 && reached && settled && update.decided()) {
      return new Transition(
          State.DONE, ahead, "done: " + change + ", and left the solution within the tolerance");
    } else if (settled && ahead < FOR_WEIGHTS * share) {
      return new Transition(
          State.FINISH, ahead, "to CG for good: " + change + ", and have settled");
    } else if (refinements > 0 && !update.provisional() && recordDisturbance(pass)) {
      return new Transition(
          State.FREEZE, ahead, "to CG for good: " + change + ", and no longer settle");
    }
    refinements++;
    return new Transition(State.REFINE, ahead, "to CG: " + change);
  }

  /** The share of the formal errors that the last CG's truncation error may be. */
  double leftForTruncation(Transition last) {
    return last.to() == State.FINISH
        ? share - Math.max(last.ahead(), LEAST_FOR_WEIGHTS * share)
        : (1 - FOR_WEIGHTS) * share;
  }

  private boolean worthAnotherUpdate(WeightChange update, boolean settled) {
    // At first, provisional weights mean residuals that hold the solution's own errors, which CG
    // removes faster than SI.
    boolean tooEarly = update.provisional() && refinements == 0;
    if (tooEarly || simpleSteps >= MAX_SIMPLE_STEPS) {
      return false;
    }
    return update.provisional() || !settled;
  }

  /**
   * Takes note of how far an update has disturbed the solution, and tells whether that has ceased
   * to shrink. Both measures must say so, since either may waver while the weights still approach
   * their end.
   */
  private boolean recordDisturbance(Iteration pass) {
    boolean byU1 = u1.after(pass.u1());
    boolean byTruncation = truncation.after(pass.truncationUas());
    return byU1 && byTruncation;
  }

  /**
   * Takes note of the move, and tells how far all further updates would move the parallaxes, in
   * their errors; NaN if unknown.
   */
  private double recordMove(WeightChange update, Iteration pass) {
    double move = update.provisional() ? Double.NaN : update.move();
    double ahead = MOVES.after(lastMove, move);
    lastMove = move;
    // What feeds back is the error of the solution that the weights were made from. The pass's own
    // estimate adds what the update disturbed, as if that lay along the slowest mode.
    double truncationUas = refinedUas < pass.truncationUas() ? refinedUas : pass.truncationUas();
    refinedUas = Double.NaN;
    return ahead + FEEDBACK * truncationUas / update.formalErrorUas();
  }

  /**
   * The goal of REFINE. The second one also runs until the smallest eigenvalue is known, if it can.
   */
  Predicate<Iteration> refinementGoal(Iteration start) {
    boolean waits = refinements == 2;
    // The truncation estimate is unknown at first, and rho, which goes as its square, stands in.
    int least = refinements <= EARLY_REFINEMENTS ? EARLY_STEPS : 1;
    return step ->
        step.pass() - start.pass() >= least
            && (!waits || step.eigenvalue() > 0 || step.pass() - start.pass() >= LONGEST_WAIT)
            && (step.rho() < REDUCTION * REDUCTION * start.rho()
                || step.truncationUas() < REDUCTION * start.truncationUas());
  }

  /** Takes note of the truncation error that REFINE has left. */
  void refinedTo(double truncationUas) {
    refinedUas = refinements >= CAUTIOUS_REFINEMENTS ? truncationUas : Double.NaN;
  }
}
