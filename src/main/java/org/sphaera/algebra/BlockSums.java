package org.sphaera.algebra;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.ejml.data.DMatrixRMaj;

/**
 * Adds up {@link Blocks}, which keep the order in which they came. Rows and columns are not
 * negative.
 */
public final class BlockSums {
  /**
   * The slots in a line of the cache. Probes step by one more, which is odd, and so reach every
   * slot.
   */
  private static final int RUN = 4;

  private final IntBinaryOperator length;

  /** An open hash table. A slot has a block's row and column plus one, and then its place. */
  private long[] slots = new long[1 << 6];

  private int[] pairs = new int[16];
  private double[] values = new double[16];
  private int blocks;
  private int size;

  /** {@code length} gives the number of values in the block at a row and a column. */
  public BlockSums(IntBinaryOperator length) {
    this.length = length;
  }

  /** Where a block's {@link #values} begin; a new block is all zeros. */
  public int place(int row, int column) {
    long key = key(row, column);
    int slot = slot(key);
    return slots[slot] == key ? (int) slots[slot + 1] : append(key, row, column);
  }

  /** The sums, until the next block is made. */
  public double[] values() {
    return values;
  }

  public void add(int row, int column, double[] block) {
    int at = place(row, column);
    Sums.add(block, 0, values, at, block.length);
  }

  public void add(Blocks part) {
    part.forEach(
        length,
        (row, column, from) -> {
          int at = place(row, column);
          Sums.add(part.values(), from, values, at, length.applyAsInt(row, column));
        });
  }

  public Blocks sums() {
    return new Blocks(Arrays.copyOf(pairs, 2 * blocks), Arrays.copyOf(values, size));
  }

  private int append(long key, int row, int column) {
    if (4 * blocks >= slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      for (int slot = 0; slot < old.length; slot += 2) {
        if (old[slot] != 0) {
          System.arraycopy(old, slot, slots, slot(old[slot]), 2);
        }
      }
    }
    int at = size;
    int slot = slot(key);
    slots[slot] = key;
    slots[slot + 1] = at;
    pairs = 2 * blocks < pairs.length ? pairs : Arrays.copyOf(pairs, 2 * pairs.length);
    pairs[2 * blocks] = row;
    pairs[2 * blocks++ + 1] = column;
    size += length.applyAsInt(row, column);
    values = size <= values.length ? values : Arrays.copyOf(values, 2 * size);
    return at;
  }

  /** The slot that holds a key, or the empty one where it belongs. */
  private int slot(long key) {
    int mask = slots.length - 2;
    // Rows mostly come in runs, so neighbours begin in one line of the processor's cache.
    long inRun = (key >>> Integer.SIZE) % RUN;
    long hash = ((key - (inRun << Integer.SIZE)) * 0x9E3779B97F4A7C15L) >>> Integer.SIZE;
    int slot = (int) (hash + 2 * inRun) & mask;
    while (slots[slot] != 0 && slots[slot] != key) {
      slot = (slot + 2 * (RUN + 1)) & mask;
    }
    return slot;
  }

  /** The sum of some parts, in their order. */
  public static BlockSums of(List<Blocks> parts, IntBinaryOperator length) {
    BlockSums sums = new BlockSums(length);
    parts.forEach(sums::add);
    return sums;
  }

  /** A copy of a block; zeros if nothing was added to it. */
  public double[] find(int row, int column) {
    long key = key(row, column);
    int slot = slot(key);
    int at = (int) slots[slot + 1];
    return slots[slot] == key
        ? Arrays.copyOfRange(values, at, at + length.applyAsInt(row, column))
        : new double[length.applyAsInt(row, column)];
  }

  /** Likewise as a matrix of so many rows. */
  public DMatrixRMaj matrix(int row, int column, int rows) {
    return DMatrixRMaj.wrap(rows, length.applyAsInt(row, column) / rows, find(row, column));
  }

  private static long key(int row, int column) {
    return (((long) row << Integer.SIZE) | column) + 1;
  }
}
