package org.sphaera.algebra;

import java.io.Serializable;
import java.util.function.IntBinaryOperator;

/**
 * A sparse matrix in blocks. Its user knows the shape of a block from the block's row and column.
 *
 * @param pairs the row and the column of each block
 * @param values the blocks one after another, by rows
 */
public record Blocks(int[] pairs, double[] values) implements Serializable {
  public static final Blocks NONE = new Blocks(new int[0], new double[0]);

  /** Receives a block, and where its values begin. */
  @FunctionalInterface
  public interface Visitor {
    void accept(int row, int column, int at);
  }

  /** Visits the blocks, given the number of values in each. */
  public void forEach(IntBinaryOperator length, Visitor visitor) {
    for (int pair = 0, at = 0; pair < pairs.length; pair += 2) {
      visitor.accept(pairs[pair], pairs[pair + 1], at);
      at += length.applyAsInt(pairs[pair], pairs[pair + 1]);
    }
  }
}
