package org.sphaera.kernel.coarse;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Cholesky;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;

/**
 * Sums -Y' inverse(N_a) Y over one chunk, for every pair of cells. With R R' the band's factor that
 * is -U'U, where U = inverse(R) Y is streamed through time. A cell's columns of U die away once it
 * has left the fields, so only a few cells are alive at a time. Each of them has a slot.
 */
final class CellGram {
  /** The rows that are worked together: four knots, which is also the reach of the band. */
  private static final int STEP = 12;

  /** A cell ends when its squares have fallen to this share of their peak. */
  private static final double DEAD = 1e-8;

  private static final int FREE = -1;

  private final BlockSums out;
  private final Map<Integer, Integer> slotOf = new HashMap<>();
  private int[] cellOf = new int[0];
  private double[] peak = new double[0];

  /** The rows of U of the last step, and then of this one. */
  private final double[][] u = new double[2 * STEP][0];

  /** The lower triangle of -U'U among the slots. */
  private double[][] products = new double[0][];

  private int slots;

  private CellGram(BlockSums out) {
    this.out = out;
  }

  /**
   * Adds a block for each pair of cells, with the later one as its row. The overlap only leads in.
   */
  static void add(CellColumns y, AttitudeBlock band, Chunks chunks, int chunk, BlockSums out) {
    CellGram gram = new CellGram(out);
    int end = chunks.first(chunk + 1);
    // The steps are placed so that one begins with the core. The overlap's first knots may be lost.
    int knot = chunks.first(chunk) - (chunks.first(chunk) - chunks.from(chunk)) / 4 * 4;
    for (int block = y.firstAt(knot); knot < end; knot += 4) {
      int count = Math.min(4, end - knot);
      for (; block < y.knots().length && y.knots()[block] < knot + count; block++) {
        gram.enter(y, block, y.knots()[block] - knot);
      }
      gram.step(band, 3 * (knot - chunks.from(chunk)), 3 * count, knot >= chunks.first(chunk));
    }
    while (gram.slots > 0) {
      gram.retire(gram.slots - 1);
    }
  }

  private void enter(CellColumns y, int block, int knot) {
    int column = PARAMETERS * slotOf.computeIfAbsent(y.cells()[block], this::newSlot);
    for (int i = 0; i < CellColumns.BLOCK; i++) {
      u[STEP + 3 * knot + i % 3][column + i / 3] = y.values()[CellColumns.BLOCK * block + i];
    }
  }

  private int newSlot(int cell) {
    int slot = 0;
    while (slot < slots && cellOf[slot] != FREE) {
      slot++;
    }
    if (slot == cellOf.length) {
      cellOf = Arrays.copyOf(cellOf, slot + 16);
      peak = Arrays.copyOf(peak, cellOf.length);
      Arrays.setAll(u, row -> Arrays.copyOf(u[row], PARAMETERS * cellOf.length));
      double[][] old = products;
      products = new double[PARAMETERS * cellOf.length][];
      Arrays.setAll(products, row -> row < old.length ? old[row] : new double[row + 1]);
    }
    slots = Math.max(slots, slot + 1);
    cellOf[slot] = cell;
    return slot;
  }

  private void step(AttitudeBlock band, int firstRow, int rows, boolean counts) {
    int width = PARAMETERS * slots;
    for (int row = 0; row < rows && width > 0; row++) {
      band.substitute(firstRow + row, u, STEP + row, width);
    }
    double[] factors = new double[4];
    double[] squares = new double[slots];
    for (int i = 0; i < width; i++) {
      for (int row = STEP; row < 2 * STEP && cellOf[i / PARAMETERS] != FREE; row += 4) {
        for (int n = 0; n < 4; n++) {
          factors[n] = u[row + n][i];
          squares[i / PARAMETERS] += factors[n] * factors[n];
        }
        Cholesky.subtract(products[i], counts ? i + 1 : 0, factors, u, row);
      }
    }
    for (int row = 0; row < STEP; row++) {
      double[] spent = u[row];
      u[row] = u[STEP + row];
      u[STEP + row] = spent;
      Arrays.fill(spent, 0, width, 0);
    }
    for (int slot = slots - 1; slot >= 0; slot--) {
      peak[slot] = Math.max(peak[slot], squares[slot]);
      if (cellOf[slot] != FREE && squares[slot] <= DEAD * peak[slot]) {
        retire(slot);
      }
    }
  }

  /** Hands over a slot's products with all others, and frees it. */
  private void retire(int slot) {
    for (int other = 0; other < slots; other++) {
      if (cellOf[other] != FREE) {
        hand(Math.max(slot, other), Math.min(slot, other));
      }
    }
    for (int row = 0; row < STEP; row++) {
      Arrays.fill(u[row], PARAMETERS * slot, PARAMETERS * (slot + 1), 0);
    }
    slotOf.remove(cellOf[slot]);
    cellOf[slot] = FREE;
    peak[slot] = 0;
    while (slots > 0 && cellOf[slots - 1] == FREE) {
      slots--;
    }
  }

  private void hand(int high, int low) {
    boolean straight = cellOf[high] >= cellOf[low];
    int at = out.place(Math.max(cellOf[high], cellOf[low]), Math.min(cellOf[high], cellOf[low]));
    double[] sums = out.values();
    for (int i = 0; i < PARAMETERS; i++) {
      double[] row = products[PARAMETERS * high + i];
      for (int j = 0; j < (high == low ? i + 1 : PARAMETERS); j++) {
        sums[at + (straight ? PARAMETERS * i + j : PARAMETERS * j + i)] +=
            row[PARAMETERS * low + j];
        row[PARAMETERS * low + j] = 0;
      }
    }
  }
}
