package org.sphaera.scheme;

import java.util.Locale;
import org.sphaera.weights.WeightChange;

/**
 * The state machine of the hybrid scheme. It is asked after every pass that followed a weight
 * update, and answers with what to do next and why.
 */
final class HybridSchedule {
  /** A weight update disturbs the solution by about this share of what the one before did. */
  private static final double NEXT_DISTURBANCE = 0.1;

  /** SI gives way to CG after so many steps in a row, even if the weights have not settled. */
  private static final int MAX_SIMPLE_STEPS = 6;

  /** The weights are frozen when so many cycles have not made the disturbance clearly smaller. */
  private static final int PATIENCE = 4;

  /** What follows. */
  sealed interface Next {
    String reason();
  }

  /** Another weight update and step of SI. */
  record Simple(String reason) implements Next {}

  /** CG with frozen weights until the truncation estimate has shrunk to this share, then SI. */
  record Conjugate(double reduction, String reason) implements Next {}

  /** CG to the tolerance, with the weights frozen for good. */
  record Finish(String reason) implements Next {}

  /** Weights and solution have both converged. */
  record Done(String reason) implements Next {}

  private final double settledChange;
  private final Stall stall = new Stall(PATIENCE, 0.7);
  private int simpleSteps;
  private int cycles;

  HybridSchedule(double settledChange) {
    this.settledChange = settledChange;
  }

  /** Whether CG may follow the pass that comes after this update. */
  boolean settled(WeightChange update) {
    // Rough weights serve for the first descent. After it, a few steps of SI make them final.
    boolean rough = cycles > 0 && update.provisional();
    return (update.change() < settledChange && !rough) || simpleSteps + 1 >= MAX_SIMPLE_STEPS;
  }

  /**
   * Decides after a pass.
   *
   * @param disturbance the truncation estimate under the new weights, NaN if there is none yet
   * @param reached whether the pass met the stopping rule
   */
  Next after(WeightChange update, double disturbance, boolean reached) {
    String change = String.format(Locale.ROOT, "the weights changed by %.2g", update.change());
    if (!settled(update)) {
      simpleSteps++;
      return new Simple("");
    }
    simpleSteps = 0;
    if (reached && update.decided() && update.change() < settledChange) {
      return new Done("done: " + change + ", and left the solution within the tolerance");
    }
    if (cycles > 0 && !update.provisional() && stall.after(disturbance)) {
      return new Finish("to CG for good: " + change + ", and no longer settle");
    }
    double reduction = cycles++ == 0 ? NEXT_DISTURBANCE * NEXT_DISTURBANCE : NEXT_DISTURBANCE;
    return new Conjugate(
        reduction,
        update.change() < settledChange
            ? "to CG: " + change + ", less than " + settledChange
            : "to CG: " + change + " after " + MAX_SIMPLE_STEPS + " steps of SI");
  }
}
