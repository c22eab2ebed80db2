package org.sphaera.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

class BandCholeskyTest {
  @RepeatedTest(20)
  void agreesWithADenseSolveAndInverse(RepetitionInfo repetition) {
    SplittableRandom random = new SplittableRandom(repetition.getCurrentRepetition());
    int size = random.nextInt(1, 80);
    DMatrixRMaj dense = new DMatrixRMaj(size, size);
    double[] band = BandCholesky.allocate(size);
    for (int row = 0; row < size; row++) {
      for (int column = Math.max(0, row - 11); column <= row; column++) {
        double value = column == row ? random.nextDouble(23, 30) : random.nextDouble(-1, 1);
        dense.set(row, column, value);
        dense.set(column, row, value);
        band[BandCholesky.at(row, column)] = value;
      }
    }
    double[] b = random.doubles(size).toArray();
    DMatrixRMaj x = new DMatrixRMaj(size, 1);
    CommonOps_DDRM.solve(dense, new DMatrixRMaj(b), x);
    BandCholesky factor = new BandCholesky(band);
    assertThat(factor.solve(b, size / 3, size))
        .containsExactly(Arrays.copyOfRange(x.data, size / 3, size), within(1e-14));

    CommonOps_DDRM.invert(dense);
    int width = random.nextInt(BandCholesky.WIDTH, 20);
    double[] inverse = factor.inverse(size / 3, size, width);
    for (int i = 0; i < inverse.length; i++) {
      int row = size / 3 + i / width;
      int column = row + i % width;
      assertThat(inverse[i]).isCloseTo(column < size ? dense.get(row, column) : 0, within(1e-14));
    }
  }
}
