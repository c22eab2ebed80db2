package org.sphaera.effects.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.numeric.Trigonometry;

class FormulaTest {
  private static double[] values(String text) {
    return Formula.parse(text, "here")
        .root()
        .evaluate(
            name ->
                switch (name) {
                  case "x" -> new double[] {2, -3};
                  case "g_mag" -> new double[] {13};
                  default -> new double[] {Double.NaN};
                });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 + 2 * x | 5 | -5",
        "-x^2 | -4 | -9",
        "2^3^2 / x | 256 | -170.66666666667",
        "x ** -1 | 0.5 | -0.33333333333",
        "10 - x - 1 | 7 | 12",
        "12 / x / 2 | 3 | -2",
        "(x > 0) * G_MAG | 13 | 0",
        "x + 1 <= -2 | 0 | 1",
        "x != 2 | 0 | 1",
        "min(x, 1, 0) + max(x, 0) | 2 | -3",
        "sqrt(abs(x * x)) | 2 | 3",
        "log(exp(x)) \u2212 .5e1 | -3 | -8",
        "cos(pi * x) + sin(pi / 2) | 2 | 0"
      })
  void arithmeticHasTheUsualOrder(String text, double first, double second) {
    assertThat(values(text)).containsExactly(new double[] {first, second}, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"missing > 1", "missing^0", "min(missing, 1)", "0 * missing"})
  void noOperationHidesAMissingValue(String text) {
    assertThat(values(text)[0]).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2 x | character 3: an operator is missing",
        "(x + 1 | still open",
        "x - 1,43 | with a point",
        "tan(x) | tan is no function",
        "x + | must follow",
        "1 < x < 2 | a range",
        "min(x) | two values",
        "x) | closes nothing",
        "T(java.lang.Runtime).getRuntime() | is no function"
      })
  void aSlipIsNamedWithItsPlaceAndItsMend(String text, String message) {
    assertThatThrownBy(() -> values(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("here", message);
  }

  @Test
  void lengthAndDepthAreLimited() {
    assertThatThrownBy(() -> values("(".repeat(60) + "x" + ")".repeat(60)))
        .hasMessageContaining("50 deep");
    assertThatThrownBy(() -> values("x+".repeat(600) + "x")).hasMessageContaining("1,000");
    assertThat(values("x+".repeat(499) + "x")).containsExactly(1000, -1500);
  }

  @Test
  void theQuickCircularFunctionsAreTheUsualOnes() {
    SplittableRandom random = new SplittableRandom(1);
    for (int draw = 0; draw < 20_000; draw++) {
      double x = random.nextDouble(-250, 250);
      double y = random.nextDouble(-250, 250);
      assertThat(new double[] {Trigonometry.sin(x), Trigonometry.cos(x), Trigonometry.atan2(y, x)})
          .containsExactly(
              new double[] {Math.sin(x), Math.cos(x), Math.atan2(y, x)}, within(1e-13));
    }
  }
}
