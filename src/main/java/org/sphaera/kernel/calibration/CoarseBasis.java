package org.sphaera.kernel.calibration;

/**
 * One block's part of the {@link CoarseSpace}'s matrix V.
 *
 * @param values its columns, one after another
 */
public record CoarseBasis(int columns, double[] values) {

  /** Returns V' v, for a vector that begins at {@code offset}. */
  public double[] project(double[] vector, int offset) {
    double[] products = new double[columns];
    int size = size();
    for (int column = 0; column < columns; column++) {
      double sum = 0;
      for (int i = 0; i < size; i++) {
        sum += values[size * column + i] * vector[offset + i];
      }
      products[column] = sum;
    }
    return products;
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
