package org.sphaera.report.draw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellMediansTest {
  @Test
  void keepsCellsApartAndPassesOverTheUnknown() {
    CellMedians map = new CellMedians(0);
    Arrays.stream(new double[] {9, -1, Double.NaN, 2}).forEach(value -> map.add(0, value));
    Arrays.stream(new double[] {1, 3, 0, 4}).forEach(value -> map.add(11, value));
    assertThat(map.medians()).hasSize(12).startsWith(2).endsWith(2);
    assertThat(map.medians()[5]).isNaN();
    assertThat(map.rms()).isEqualTo(4);
  }

  @Test
  void isExactUpToABatch() {
    for (int n = 1; n <= Median.BATCH; n++) {
      double[] values = new Random(n).doubles(n).toArray();
      Median median = new Median();
      Arrays.stream(values).forEach(median::add);
      Arrays.sort(values);
      assertThat(median.value()).isCloseTo((values[(n - 1) / 2] + values[n / 2]) / 2, within(1e-7));
    }
  }

  @Test
  void findsTheMedianOfALongSkewedStream() {
    Median median = new Median();
    new Random(1).doubles(1_000_000).forEach(uniform -> median.add(-Math.log(uniform)));
    assertThat(median.value()).isCloseTo(Math.log(2), within(0.005));
  }

  /** The paper has 100,000 stars on level 5. */
  @ParameterizedTest
  @CsvSource({"1, 0", "1500, 2", "10000, 3", "100000, 5", "100000000, 5"})
  void choosesCellsOfAboutEightStars(long sources, int level) {
    assertThat(CellMedians.levelFor(sources)).isEqualTo(level);
  }
}
