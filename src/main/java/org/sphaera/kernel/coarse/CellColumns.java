package org.sphaera.kernel.coarse;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The cells' part of Y = A'W G, as a block for each knot and each cell that was in view there.
 * Floats serve, because their rounding averages out over a cell's many knots.
 *
 * @param knots of the blocks, rising
 * @param values for each block and each of the cell's parameters, the three axes of the attitude
 */
public record CellColumns(int[] knots, int[] cells, float[] values) implements Serializable {
  public static final int BLOCK = 3 * PARAMETERS;

  public static final CellColumns NONE = new CellColumns(new int[0], new int[0], new float[0]);

  /** The sum of parts whose blocks may be in any order. */
  public static CellColumns sum(List<CellColumns> parts) {
    int total = parts.stream().mapToInt(part -> part.knots.length).sum();
    // A block's knot, and then its number among all.
    long[] order = new long[total];
    int[] owner = new int[total];
    int[] first = new int[parts.size()];
    for (int part = 0, n = 0; part < parts.size(); part++) {
      first[part] = n;
      for (int knot : parts.get(part).knots) {
        owner[n] = part;
        order[n] = (long) knot << Integer.SIZE | n++;
      }
    }
    Arrays.sort(order);
    CellColumns sum = new CellColumns(new int[total], new int[total], new float[BLOCK * total]);
    int size = 0;
    for (long key : order) {
      CellColumns part = parts.get(owner[(int) key]);
      int from = (int) key - first[owner[(int) key]];
      int to = size - 1;
      while (to >= 0 && sum.knots[to] == part.knots[from] && sum.cells[to] != part.cells[from]) {
        to--;
      }
      if (to < 0 || sum.knots[to] != part.knots[from]) {
        to = size++;
        sum.knots[to] = part.knots[from];
        sum.cells[to] = part.cells[from];
      }
      for (int i = 0; i < BLOCK; i++) {
        sum.values[BLOCK * to + i] += part.values[BLOCK * from + i];
      }
    }
    return size == total ? sum : sum.blocks(0, size);
  }

  /** The blocks of the knots {@code from} up to {@code to}. */
  public CellColumns between(int from, int to) {
    return blocks(firstAt(from), firstAt(to));
  }

  private CellColumns blocks(int from, int to) {
    return new CellColumns(
        Arrays.copyOfRange(knots, from, to),
        Arrays.copyOfRange(cells, from, to),
        Arrays.copyOfRange(values, BLOCK * from, BLOCK * to));
  }

  /** The first block of a knot or a later one. */
  int firstAt(int knot) {
    int low = 0;
    for (int high = knots.length; low < high; ) {
      int middle = (low + high) >>> 1;
      low = knots[middle] < knot ? middle + 1 : low;
      high = knots[middle] < knot ? high : middle;
    }
    return low;
  }

  /**
   * Takes Y'u from the cells' values, which begin at {@code offset}; u has the knots from {@code
   * first} on.
   */
  public void subtractTransposed(double[] u, int first, double[] out, int offset) {
    for (int block = firstAt(first), end = firstAt(first + u.length / 3); block < end; block++) {
      int knot = 3 * (knots[block] - first);
      int to = offset + PARAMETERS * cells[block];
      for (int j = 0, at = BLOCK * block; j < PARAMETERS; j++, at += 3) {
        out[to + j] -=
            values[at] * u[knot] + values[at + 1] * u[knot + 1] + values[at + 2] * u[knot + 2];
      }
    }
  }

  /**
   * Returns -Y c for so many knots from {@code first} on, with the cells' amplitudes c from {@code
   * offset}.
   */
  public double[] load(double[] amplitudes, int offset, int first, int count) {
    double[] load = new double[3 * count];
    for (int block = 0; block < knots.length; block++) {
      int from = offset + PARAMETERS * cells[block];
      double x = 0;
      double y = 0;
      double z = 0;
      for (int j = 0, at = BLOCK * block; j < PARAMETERS; j++, at += 3) {
        x += values[at] * amplitudes[from + j];
        y += values[at + 1] * amplitudes[from + j];
        z += values[at + 2] * amplitudes[from + j];
      }
      int knot = 3 * (knots[block] - first);
      load[knot] -= x;
      load[knot + 1] -= y;
      load[knot + 2] -= z;
    }
    return load;
  }

  CellColumns ofCellsBelow(int count) {
    return sum(
        IntStream.range(0, cells.length)
            .filter(block -> cells[block] < count)
            .mapToObj(block -> blocks(block, block + 1))
            .toList());
  }
}
