package org.sphaera.kernel.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.sphaera.algebra.Blocks;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.coarse.CoarseBasis;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** CG needs a symmetric, positive preconditioner, also where some CCDs have seen no star. */
class EffectBlockTest {
  /** More globals than the coarse space has room for. */
  private static final Scenario SCENARIO =
      Scenario.load("calibration")
          .with(Keys.FIT_SIN, IntStream.rangeClosed(1, 20).boxed().toList());

  private static final Effects EFFECTS = EffectChoices.fitted(SCENARIO, Mission.span(SCENARIO));
  private static final int SIZE = EFFECTS.size();

  /** The whole w~, under a corner that is the unit matrix. */
  private static double[] update(EffectBlock block, double[] residual) {
    double[] partial = block.solve(CgVectors.zero(SIZE), residual, residual, new PassSums()).next();
    CoarseBasis basis = block.modes();
    return basis.added(partial, basis.project(residual, 0));
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, SIZE).mapToDouble(i -> a[i] * b[i]).sum();
  }

  @RepeatedTest(10)
  void isSymmetricAndPositiveAndKeepsTheConstraints(RepetitionInfo repetition) {
    SplittableRandom random = new SplittableRandom(repetition.getCurrentRepetition());
    double[] diagonal = random.doubles(SIZE, -0.5, 4).map(d -> d < 0.1 ? 0 : d).toArray();
    EffectBlock block =
        new EffectBlock(
            EFFECTS,
            diagonal,
            Blocks.NONE,
            Blocks.NONE,
            repetition.getCurrentRepetition() % 2 == 0);
    double[] first = random.doubles(SIZE, -1, 1).toArray();
    double[] second = random.doubles(SIZE, -1, 1).toArray();
    double[] update = update(block, first);

    assertThat(dot(update, second)).isCloseTo(dot(first, update(block, second)), within(1e-9));
    assertThat(dot(update, first)).isPositive();
    for (int[] set : EFFECTS.constraints()) {
      assertThat(Arrays.stream(set).mapToDouble(i -> update[i]).sum()).isCloseTo(0, within(1e-9));
    }
    List<Integer> unmeasured =
        IntStream.range(0, SIZE).filter(i -> diagonal[i] == 0).boxed().toList();
    assertThat(unmeasured).isNotEmpty().allMatch(i -> update[i] == 0);
    assertThat(
            IntStream.range(0, SIZE).filter(i -> EFFECTS.parameter(i).global() && diagonal[i] > 0))
        .allMatch(i -> update[i] * first[i] > 0);
  }
}
