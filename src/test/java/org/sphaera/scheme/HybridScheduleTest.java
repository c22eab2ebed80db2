package org.sphaera.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.sphaera.weights.WeightChange;

class HybridScheduleTest {
  private final HybridSchedule schedule = new HybridSchedule(0.2);

  private static WeightChange change(double size) {
    return new WeightChange(size, 0, 0, false);
  }

  @Test
  void staysWithSimpleIterationUntilTheWeightsSettle() {
    assertThat(schedule.after(change(0.9), Double.NaN, false))
        .isInstanceOf(HybridSchedule.Simple.class);
    assertThat(schedule.after(change(0.1), Double.NaN, false))
        .isEqualTo(
            new HybridSchedule.Conjugate(
                0.1 * 0.1, "to CG: the weights changed by 0.10, less than 0.2"));
  }

  @Test
  void doesNotWaitForEver() {
    for (int step = 1; step < 6; step++) {
      assertThat(schedule.after(change(0.9), Double.NaN, false))
          .isInstanceOf(HybridSchedule.Simple.class);
    }
    assertThat(schedule.after(change(0.9), Double.NaN, false).reason()).contains("after 6 steps");
  }

  @Test
  void endsOnlyWhenWeightsAndSolutionHaveBothConverged() {
    assertThat(schedule.after(change(1e-3), 1, false)).isInstanceOf(HybridSchedule.Conjugate.class);
    assertThat(schedule.after(new WeightChange(1e-3, 1, 0, false), 1e-3, true))
        .isInstanceOf(HybridSchedule.Conjugate.class);
    assertThat(schedule.after(new WeightChange(1e-3, 0, 9, true), 1e-4, true))
        .isInstanceOf(HybridSchedule.Simple.class);
    assertThat(schedule.after(change(1e-3), 1e-5, true)).isInstanceOf(HybridSchedule.Done.class);
  }
}
