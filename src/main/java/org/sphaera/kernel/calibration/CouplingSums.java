package org.sphaera.kernel.calibration;

import java.util.Arrays;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.Sums;
import org.sphaera.mission.numeric.Columns;

/**
 * Adds up {@link Couplings}, from measurements or from other sums. Blocks keep the order in which
 * they came.
 */
public final class CouplingSums {
  private final Effects effects;

  /** An open hash table. A slot has a block's pair of parameters plus one, and then its place. */
  private long[] slots = new long[1 << 6];

  private int[] pairs = new int[16];
  private double[] values = new double[16];
  private int blocks;
  private int size;

  public CouplingSums(Effects effects) {
    this.effects = effects;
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
          place(
              effects.offset(a) + leftFirst[shared[n]],
              effects.offset(b) + rightFirst[shared[n]],
              left.length * right.length);
    }
    for (int j = 0; j < left.length; j++) {
      for (int k = a == b ? j + 1 : 0; k < right.length; k++) {
        addProducts(shared, places, j * right.length + k, weight, left[j], right[k]);
      }
    }
  }

  private void addProducts(
      int[] shared, int[] places, int element, double[] weight, double[] left, double[] right) {
    double[] sums = values;
    for (int n = 0; n < places.length; n++) {
      int i = shared[n];
      sums[places[n] + element] += weight[i] * left[i] * right[i];
    }
  }

  private void addGlobals(EffectRows rows, int a, int b, double[] weight, int count) {
    double[][] left = rows.partials(a).shiftUas();
    double[][] right = rows.partials(b).shiftUas();
    int at = place(effects.offset(a), effects.offset(b), left.length * right.length);
    for (int j = 0; j < left.length; j++) {
      for (int k = a == b ? j + 1 : 0; k < right.length; k++) {
        values[at + j * right.length + k] += Columns.weightedDot(weight, left[j], right[k], count);
      }
    }
  }

  public void add(Couplings part) {
    int from = 0;
    for (int pair = 0; pair < part.pairs().length; pair += 2) {
      int row = part.pairs()[pair];
      int column = part.pairs()[pair + 1];
      int length = effects.terms(effects.memberOf(row)) * effects.terms(effects.memberOf(column));
      int at = place(row, column, length);
      Sums.add(part.values(), from, values, at, length);
      from += length;
    }
  }

  public Couplings sums() {
    return new Couplings(Arrays.copyOf(pairs, 2 * blocks), Arrays.copyOf(values, size));
  }

  /** Where a block's values begin; a new block is made with so many zeros. */
  private int place(int row, int column, int length) {
    long key = (((long) row << Integer.SIZE) | column) + 1;
    int slot = slot(key);
    return slots[slot] == key ? (int) slots[slot + 1] : append(key, row, column, length);
  }

  private int append(long key, int row, int column, int length) {
    if (4 * blocks >= slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      for (int slot = 0; slot < old.length; slot += 2) {
        if (old[slot] != 0) {
          System.arraycopy(old, slot, slots, slot(old[slot]), 2);
        }
      }
    }
    int slot = slot(key);
    slots[slot] = key;
    slots[slot + 1] = size;
    pairs = 2 * blocks < pairs.length ? pairs : Arrays.copyOf(pairs, 2 * pairs.length);
    pairs[2 * blocks] = row;
    pairs[2 * blocks++ + 1] = column;
    size += length;
    values = size <= values.length ? values : Arrays.copyOf(values, 2 * size);
    return size - length;
  }

  /** The slot that holds a key, or the empty one where it belongs. */
  private int slot(long key) {
    int mask = slots.length - 2;
    int slot = (int) ((key * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & mask;
    while (slots[slot] != 0 && slots[slot] != key) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }
}
