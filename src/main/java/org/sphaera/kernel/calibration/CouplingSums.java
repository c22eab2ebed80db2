package org.sphaera.kernel.calibration;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Blocks;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Effects;
import org.sphaera.mission.numeric.Columns;

/**
 * Sums the effects' normal matrix off its diagonal. A block belongs to two cells that share
 * measurements, or to one cell by itself, and has a value for each pair of their terms. Its row and
 * column are the cells' first parameters, the earlier first. A cell's own is filled above its
 * diagonal.
 */
public final class CouplingSums {
  private final Effects effects;
  private final BlockSums blocks;

  public CouplingSums(Effects effects) {
    this.effects = effects;
    blocks = new BlockSums(length(effects));
  }

  /** The number of values in a block. */
  public static IntBinaryOperator length(Effects effects) {
    return (row, column) ->
        effects.terms(effects.memberOf(row)) * effects.terms(effects.memberOf(column));
  }

  /** Adds C'W C for the measurements of one source, if the effects need more than its diagonal. */
  public void add(EffectRows rows, double[] weight, int count) {
    int members = effects.coupled() ? effects.members().size() : 0;
    boolean[][] shifted = new boolean[members][count];
    for (int a = 0; a < members; a++) {
      for (double[] shift : rows.partials(a).shiftUas()) {
        for (int i = 0; i < count; i++) {
          shifted[a][i] |= shift[i] != 0;
        }
      }
    }
    for (int a = 0; a < members; a++) {
      for (int b = effects.terms(a) > 1 ? a : a + 1; b < members; b++) {
        if (effects.hasCells(a) || effects.hasCells(b)) {
          addCells(rows, a, b, weight, both(shifted[a], shifted[b]));
        } else {
          addGlobals(rows, a, b, weight, count);
        }
      }
    }
  }

  private static int[] both(boolean[] first, boolean[] second) {
    int[] found = new int[first.length];
    int size = 0;
    for (int i = 0; i < found.length; i++) {
      found[size] = i;
      size += first[i] && second[i] ? 1 : 0;
    }
    return Arrays.copyOf(found, size);
  }

  private void addCells(EffectRows rows, int a, int b, double[] weight, int[] shared) {
    double[][] left = rows.partials(a).shiftUas();
    double[][] right = rows.partials(b).shiftUas();
    int[] leftFirst = rows.partials(a).first();
    int[] rightFirst = rows.partials(b).first();
    // The places first, so that the sums are plain loops.
    int[] places = new int[shared.length];
    for (int n = 0; n < shared.length; n++) {
      places[n] =
          blocks.place(
              effects.offset(a) + leftFirst[shared[n]], effects.offset(b) + rightFirst[shared[n]]);
    }
    for (int j = 0; j < left.length; j++) {
      for (int k = a == b ? j + 1 : 0; k < right.length; k++) {
        addProducts(shared, places, j * right.length + k, weight, left[j], right[k]);
      }
    }
  }

  private void addProducts(
      int[] shared, int[] places, int element, double[] weight, double[] left, double[] right) {
    double[] sums = blocks.values();
    for (int n = 0; n < places.length; n++) {
      int i = shared[n];
      sums[places[n] + element] += weight[i] * left[i] * right[i];
    }
  }

  private void addGlobals(EffectRows rows, int a, int b, double[] weight, int count) {
    double[][] left = rows.partials(a).shiftUas();
    double[][] right = rows.partials(b).shiftUas();
    int at = blocks.place(effects.offset(a), effects.offset(b));
    for (int j = 0; j < left.length; j++) {
      for (int k = a == b ? j + 1 : 0; k < right.length; k++) {
        blocks.values()[at + j * right.length + k] +=
            Columns.weightedDot(weight, left[j], right[k], count);
      }
    }
  }

  public Blocks sums() {
    return blocks.sums();
  }
}
