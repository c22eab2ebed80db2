package org.sphaera.mission.numeric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class FmaTest {
  @Test
  void theEmulationHasTheBitsOfTheInstruction() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 2_000_000; i++) {
      double a = operand(random);
      double b = operand(random);
      // Cancellation, and sums that fall on or next to a tie, are the hard cases.
      double c =
          switch (i % 3) {
            case 0 -> operand(random);
            case 1 -> -a * b * (1 + random.nextInt(-2, 3) * 0x1p-52);
            default -> Math.scalb(a * b, random.nextInt(50, 56));
          };
      if (Double.compare(Fma.emulated(a, b, c), Math.fma(a, b, c)) != 0) {
        assertThat(Fma.emulated(a, b, c))
            .as("%a %a %a", a, b, c)
            .isEqualTo(Double.valueOf(Math.fma(a, b, c)));
      }
    }
  }

  private static double operand(SplittableRandom random) {
    return switch (random.nextInt(8)) {
      case 0 -> random.nextInt(-2, 3);
      case 1 -> 1 + random.nextInt(-3, 4) * Math.scalb(1.0, -random.nextInt(20, 53));
      case 2 -> Double.longBitsToDouble(random.nextLong());
      default -> Math.scalb(random.nextDouble(-1, 1), random.nextInt(-60, 60));
    };
  }
}
