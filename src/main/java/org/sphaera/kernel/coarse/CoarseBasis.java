package org.sphaera.kernel.coarse;

import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;

/**
 * One block's part of the dense columns of the {@link CoarseSpace}'s matrix V.
 *
 * @param values its columns, one after another
 */
public record CoarseBasis(int columns, double[] values) {

  /** Returns V' v, for a vector that begins at {@code offset}. */
  public double[] project(double[] vector, int offset) {
    return IntStream.range(0, columns)
        .mapToDouble(column -> Sums.dot(values, size() * column, vector, offset, size()))
        .toArray();
  }

  /** Returns a new array: the vector plus V times the amplitudes. */
  public double[] added(double[] vector, double[] amplitudes) {
    double[] sum = vector.clone();
    int size = size();
    for (int column = 0; column < columns; column++) {
      double amplitude = amplitudes[column];
      for (int i = 0; i < size; i++) {
        sum[i] += amplitude * values[size * column + i];
      }
    }
    return sum;
  }

  private int size() {
    return columns == 0 ? 0 : values.length / columns;
  }
}
