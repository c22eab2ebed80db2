package org.sphaera.effects.formula;

import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.sphaera.mission.numeric.Trigonometry;

/** Operations on columns. A missing value is NaN, and no operation hides one. */
final class Operations {
  static final Map<String, DoubleUnaryOperator> FUNCTIONS =
      Map.of(
          "sin",
          Trigonometry::sin,
          "cos",
          Trigonometry::cos,
          "exp",
          StrictMath::exp,
          "log",
          StrictMath::log,
          "sqrt",
          Math::sqrt,
          "abs",
          Math::abs);

  private static final Map<String, DoubleBinaryOperator> RARE =
      Map.of(
          "^",
          Operations::power,
          "min",
          Math::min,
          "max",
          Math::max,
          "<",
          (a, b) -> truth(a < b, a, b),
          "<=",
          (a, b) -> truth(a <= b, a, b),
          ">",
          (a, b) -> truth(a > b, a, b),
          ">=",
          (a, b) -> truth(a >= b, a, b),
          "==",
          (a, b) -> truth(a == b, a, b),
          "!=",
          (a, b) -> truth(a != b, a, b));

  private Operations() {}

  static Formula.Node constant(double value) {
    double[] column = {value};
    return variables -> column;
  }

  static Formula.Node unary(DoubleUnaryOperator function, Formula.Node argument) {
    return variables -> {
      double[] column = argument.evaluate(variables).clone();
      for (int i = 0; i < column.length; i++) {
        column[i] = function.applyAsDouble(column[i]);
      }
      return column;
    };
  }

  static Formula.Node binary(String operator, Formula.Node left, Formula.Node right) {
    return variables -> combine(operator, left.evaluate(variables), right.evaluate(variables));
  }

  private static double[] combine(String operator, double[] left, double[] right) {
    double[] out = new double[left.length == 1 ? right.length : left.length];
    // A mask of 0 keeps a shared value's index at 0. The common operators have loops of their own.
    int a = left.length == 1 ? 0 : -1;
    int b = right.length == 1 ? 0 : -1;
    switch (operator) {
      case "+" -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = left[i & a] + right[i & b];
        }
      }
      case "-" -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = left[i & a] - right[i & b];
        }
      }
      case "*" -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = left[i & a] * right[i & b];
        }
      }
      case "/" -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = left[i & a] / right[i & b];
        }
      }
      default -> {
        DoubleBinaryOperator rare = Objects.requireNonNull(RARE.get(operator));
        for (int i = 0; i < out.length; i++) {
          out[i] = rare.applyAsDouble(left[i & a], right[i & b]);
        }
      }
    }
    return out;
  }

  private static double power(double base, double exponent) {
    if (exponent == 2 || exponent == 3) {
      return base * base * (exponent == 2 ? 1 : base);
    }
    return Double.isNaN(base) ? base : StrictMath.pow(base, exponent);
  }

  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }
}
