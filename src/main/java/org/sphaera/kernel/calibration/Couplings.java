package org.sphaera.kernel.calibration;

import java.io.Serializable;
import org.sphaera.effects.Effects;

/**
 * The effects' normal matrix off its diagonal, in blocks. A block belongs to two cells that share
 * measurements, or to one cell by itself, and has a value for each pair of their terms.
 *
 * @param pairs the first parameters of each block's two cells, of which the first is not the later
 * @param values the blocks one after another, by rows. A cell's own is filled above its diagonal.
 */
public record Couplings(int[] pairs, double[] values) implements Serializable {
  public static final Couplings NONE = new Couplings(new int[0], new double[0]);

  /** Receives an element whose row is less than its column. */
  @FunctionalInterface
  interface Element {
    void accept(int row, int column, double value);
  }

  /** Visits the elements that are not zero. */
  void forEach(Effects effects, Element visitor) {
    int at = 0;
    for (int pair = 0; pair < pairs.length; pair += 2) {
      int rows = effects.terms(effects.memberOf(pairs[pair]));
      int columns = effects.terms(effects.memberOf(pairs[pair + 1]));
      for (int n = 0; n < rows * columns; n++, at++) {
        if (values[at] != 0) {
          visitor.accept(pairs[pair] + n / columns, pairs[pair + 1] + n % columns, values[at]);
        }
      }
    }
  }
}
