package org.sphaera.effects.formula;

import java.util.Set;
import java.util.function.Function;
import org.sphaera.error.BadInputException;

/**
 * A parsed term. A column holds a value for each measurement of a source, or a single one that all
 * share; so what depends on the source alone is worked out once.
 *
 * @param variables the names that it uses
 * @param continuous whether it has no comparison, and so no step
 */
public record Formula(String text, Node root, Set<String> variables, boolean continuous) {
  /** A part of a formula. */
  @FunctionalInterface
  public interface Node {
    /** The column, which the caller must not change. */
    double[] evaluate(Function<String, double[]> variables);
  }

  /** {@code where} begins the message of a {@link BadInputException}. */
  public static Formula parse(String text, String where) {
    return new Parser(text, where).formula();
  }

  /** A column's value at a measurement. */
  public static double at(double[] column, int measurement) {
    return column[column.length == 1 ? 0 : measurement];
  }

  /** A column at some of its measurements. */
  public static double[] select(double[] column, int[] measurements) {
    if (column.length == 1) {
      return column;
    }
    double[] selected = new double[measurements.length];
    for (int n = 0; n < selected.length; n++) {
      selected[n] = column[measurements[n]];
    }
    return selected;
  }
}
