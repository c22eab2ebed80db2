package org.sphaera.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sphaera.scheme.HybridSchedule.State;
import org.sphaera.weights.WeightChange;

class HybridScheduleTest {
  private static final double FORMAL_ERROR_UAS = 100;

  private final HybridSchedule exact = new HybridSchedule(0.2, 0);
  private final HybridSchedule statistical = new HybridSchedule(0.2, 0.01);

  /**
   * An update that changes the weights, and moves the sources in their errors, by the same number.
   */
  private static WeightChange change(double size) {
    return new WeightChange(size, 0, 0, false, size, FORMAL_ERROR_UAS);
  }

  private static Iteration pass(double truncationUas) {
    double[] five = new double[5];
    return new Iteration(
        9,
        Iteration.Phase.SI,
        true,
        1,
        1,
        0,
        1,
        1,
        1,
        0,
        five,
        five,
        five,
        truncationUas,
        0.1,
        0,
        "");
  }

  @Test
  void staysWithSimpleIterationUntilTheWeightsSettle() {
    assertThat(exact.after(change(0.9), pass(9), false).to()).isEqualTo(State.REWEIGHT);
    assertThat(exact.after(change(0.1), pass(9), false).to()).isEqualTo(State.REFINE);
  }

  @Test
  void doesNotWaitForEver() {
    for (int step = 1; step < 6; step++) {
      assertThat(exact.after(change(0.9), pass(9), false).to()).isEqualTo(State.REWEIGHT);
    }
    assertThat(exact.after(change(0.9), pass(9), false).to()).isEqualTo(State.REFINE);
  }

  @Test
  void aToleranceInUasWantsWeightsAndSolutionBothConverged() {
    assertThat(exact.after(change(1e-3), pass(1), false).to()).isEqualTo(State.REFINE);
    assertThat(exact.after(new WeightChange(1e-3, 1, 0, false, 1e-3, 100), pass(1e-3), true).to())
        .isEqualTo(State.REFINE);
    assertThat(exact.after(new WeightChange(1e-3, 0, 9, true, 1e-3, 100), pass(1e-4), true).to())
        .isEqualTo(State.REWEIGHT);
    assertThat(exact.after(change(1e-3), pass(1e-5), true).to()).isEqualTo(State.DONE);
  }

  @Test
  void theWeightsAreFinalOnceAllLaterMovesFitIntoHalfOfTheTolerance() {
    for (double ratio : new double[] {0.1, 0.3, 0.5, 0.7}) {
      HybridSchedule schedule = new HybridSchedule(0.2, 0.01);
      double move = 0.15;
      while (schedule.after(change(move), pass(move), false).to() != State.FINISH) {
        move *= ratio;
      }
      assertThat(move * ratio / (1 - ratio)).as("ratio %s", ratio).isBetween(5e-5, 0.005);
    }
  }

  @Test
  void inTheEndOnlyTheErrorThatTheWeightsWereMadeFromFeedsBack() {
    List<State> course = new ArrayList<>();
    for (int cycle = 0; cycle < 7; cycle++) {
      double left = Math.pow(0.5, cycle);
      course.add(statistical.after(change(2e-3 * left), pass(3000 * left), false).to());
      statistical.refinedTo(2);
    }
    assertThat(course.subList(0, 6)).containsOnly(State.REFINE);
    assertThat(course.get(6)).isEqualTo(State.FINISH);
  }

  @Test
  void weightsThatNeverSettleAreFrozen() {
    List<State> course = new ArrayList<>();
    for (int cycle = 0; cycle < 7; cycle++) {
      course.add(statistical.after(change(0.1), pass(10), false).to());
    }
    assertThat(course.subList(0, 4)).containsOnly(State.REFINE);
    assertThat(course.get(6)).isEqualTo(State.FREEZE);
  }
}
