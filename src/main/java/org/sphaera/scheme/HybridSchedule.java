package org.sphaera.scheme;

import java.util.Locale;
import java.util.function.Predicate;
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

  private static final int EARLY_CYCLES = 3;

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

  /** The weights are frozen when so many cycles have not shrunk the disturbance to this share. */
  private static final int PATIENCE = 4;

  private static final double PROGRESS = 0.7;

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
  private final double tolerance;
  private final Stall u1 = new Stall(PATIENCE, PROGRESS);
  private final Stall truncation = new Stall(PATIENCE, PROGRESS);
  private double lastMove = Double.NaN;
  private int simpleSteps;
  private int cycles;

  /** The arguments are weights.settled and weights.tolerance. */
  HybridSchedule(double settledChange, double tolerance) {
    this.settledChange = settledChange;
    this.tolerance = tolerance;
  }

  /** The goal of DESCEND, which is CG under formal weights from the starting values. */
  static Predicate<Iteration> descended(Iteration start) {
    return step -> step.u1() < DESCENT_U1 || step.pass() - start.pass() >= LONGEST_DESCENT;
  }

  /**
   * Decides after an update and its pass; {@code reached} says whether that met the stopping rule.
   */
  Transition after(WeightChange update, Iteration pass, boolean reached) {
    double ahead = movesAhead(update, pass);
    boolean settled = update.change() < settledChange;
    simpleSteps++;
    if (worthAnotherUpdate(update, settled)) {
      return new Transition(State.REWEIGHT, ahead, "");
    }
    simpleSteps = 0;

    String change = String.format(Locale.ROOT, "the weights changed by %.2g", update.change());
    if (tolerance == 0 && reached && settled && update.decided()) {
      return new Transition(
          State.DONE, ahead, "done: " + change + ", and left the solution within the tolerance");
    } else if (settled && ahead < tolerance / 2) {
      return new Transition(
          State.FINISH, ahead, "to CG for good: " + change + ", and have settled");
    } else if (cycles > 0 && !update.provisional() && stalled(pass)) {
      return new Transition(
          State.FREEZE, ahead, "to CG for good: " + change + ", and no longer settle");
    }
    cycles++;
    return new Transition(State.REFINE, ahead, "to CG: " + change);
  }

  /** The share of the formal errors that the last CG's truncation error may be. */
  double leftForTruncation(Transition last) {
    return last.to() == State.FINISH
        ? tolerance - Math.max(last.ahead(), tolerance / 4)
        : tolerance / 2;
  }

  private boolean worthAnotherUpdate(WeightChange update, boolean settled) {
    // At first, provisional weights mean residuals that hold the solution's own errors, which CG
    // removes faster than SI.
    boolean tooEarly = update.provisional() && cycles == 0;
    if (tooEarly || simpleSteps >= MAX_SIMPLE_STEPS) {
      return false;
    }
    return update.provisional() || !settled;
  }

  /** Either measure of the disturbance may waver while the weights still approach their end. */
  private boolean stalled(Iteration pass) {
    boolean byU1 = u1.after(pass.u1());
    boolean byTruncation = truncation.after(pass.truncationUas());
    return byU1 && byTruncation;
  }

  /** How far all further updates would move the parallaxes, in their errors; NaN if unknown. */
  private double movesAhead(WeightChange update, Iteration pass) {
    double move = update.provisional() ? Double.NaN : update.move();
    double ahead = MOVES.after(lastMove, move);
    lastMove = move;
    return ahead + FEEDBACK * pass.truncationUas() / update.formalErrorUas();
  }

  /**
   * The goal of REFINE. The second one also runs until the smallest eigenvalue is known, if it can.
   */
  Predicate<Iteration> refined(Iteration start) {
    boolean waits = cycles == 2;
    int least = cycles <= EARLY_CYCLES ? EARLY_STEPS : 1;
    return step ->
        step.pass() - start.pass() >= least
            && (!waits || step.eigenvalue() > 0 || step.pass() - start.pass() >= LONGEST_WAIT)
            && (step.rho() < REDUCTION * REDUCTION * start.rho()
                || step.truncationUas() < REDUCTION * start.truncationUas());
  }
}
