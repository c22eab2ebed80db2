package org.sphaera.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;

class SparseLdlTest {
  private static final int SIZE = 30;

  /** The normals of sparse rows, in which unknown 20 does what 3 and 11 do together. */
  private static DMatrixRMaj normals(SplittableRandom random) {
    DMatrixRMaj design = new DMatrixRMaj(2 * SIZE, SIZE);
    for (int row = 0; row < design.numRows; row++) {
      design.set(row, random.nextInt(SIZE), random.nextGaussian());
      design.set(row, row / 2, 1 + random.nextDouble());
      design.set(row, 20, design.get(row, 3) - 2 * design.get(row, 11));
    }
    return CommonOps_DDRM.multTransA(design, design, null);
  }

  @RepeatedTest(10)
  void itDropsWhatIsDependentAndInvertsTheRest(RepetitionInfo repetition) {
    SplittableRandom random = new SplittableRandom(repetition.getCurrentRepetition());
    DMatrixRMaj matrix = normals(random);
    int[][] rows = new int[SIZE][];
    double[][] values = new double[SIZE][];
    Arrays.setAll(
        rows, j -> IntStream.range(j + 1, SIZE).filter(i -> matrix.get(i, j) != 0).toArray());
    Arrays.setAll(values, j -> Arrays.stream(rows[j]).mapToDouble(i -> matrix.get(i, j)).toArray());
    SparseLdl factor =
        new SparseLdl(
            IntStream.range(0, SIZE).mapToDouble(j -> matrix.get(j, j)).toArray(), rows, values);

    int[] kept = IntStream.range(0, SIZE).filter(factor::kept).toArray();
    assertThat(kept).hasSize(SIZE - 1).doesNotContain(20);
    DMatrixRMaj inverse =
        CommonOps_DDRM.extract(matrix, kept, kept.length, kept, kept.length, null);
    CommonOps_DDRM.invert(inverse);
    double[] diagonal = factor.inverseDiagonal(SIZE);
    double[] r = random.doubles(SIZE).toArray();
    double[] x = r.clone();
    factor.solve(x);
    for (int a = 0; a < kept.length; a++) {
      int row = a;
      assertThat(diagonal[kept[a]]).isCloseTo(inverse.get(a, a), within(1e-9));
      assertThat(x[kept[a]])
          .isCloseTo(
              IntStream.range(0, kept.length)
                  .mapToDouble(b -> inverse.get(row, b) * r[kept[b]])
                  .sum(),
              within(1e-9));
    }
    assertThat(x[20]).isZero();
  }
}
