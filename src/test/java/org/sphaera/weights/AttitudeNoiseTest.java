package org.sphaera.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.statistics.BinSums;

class AttitudeNoiseTest {
  /** The first rows are one transit with a common offset, which the last of them clips wholly. */
  @ParameterizedTest
  @CsvSource({"9, 1.9, 0.2", "9, 3, 0.5", "9, 30, 0.1", "5000, 0, 1.5", "5000, 0, 20"})
  void theVarianceSettlesWhereTheClippedMeanIsThatOfCleanData(
      int count, double offset, double scatter) {
    SplittableRandom random = new SplittableRandom(count);
    double[] residuals =
        DoubleStream.generate(() -> offset + scatter * random.nextGaussian())
            .limit(count)
            .toArray();
    double variance = 0;
    for (int update = 0; update < 20; update++) {
      double[] sums = new double[AttitudeNoise.SUMS];
      for (double residual : residuals) {
        AttitudeNoise.add(residual, 1 / (1 + variance), sums);
      }
      variance =
          AttitudeNoise.update(new double[] {variance}, List.of(new BinSums(new int[] {0}, sums)))[
              0];
    }
    double total = 1 + variance;
    assertThat(
            Arrays.stream(residuals).map(r -> Math.min(4, r * r / total)).average().orElseThrow())
        .isCloseTo(0.9205 * (1.1 + 4 / Math.sqrt(count)), withinPercentage(0.1));
  }
}
