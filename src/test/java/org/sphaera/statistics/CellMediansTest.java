package org.sphaera.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellMediansTest {
  @Test
  void keepsCellsApartAndPassesOverTheUnknown() {
    CellMedians map = new CellMedians(0);
    map.add(0, DoubleStream.of(9, -1, Double.NaN, 2));
    map.add(11, DoubleStream.of(1, 3, 0, 4));
    assertThat(map.medians()).hasSize(12).startsWith(2).endsWith(2);
    assertThat(map.medians()[5]).isNaN();
    assertThat(map.rms()).isEqualTo(4);
  }

  @Test
  void findsTheMedianOfASkewedCellThatLiesInManyShards() {
    CellMedians whole = new CellMedians(0);
    Random random = new Random(1);
    for (int shard = 0; shard < 500; shard++) {
      CellMedians part = new CellMedians(0);
      part.add(3, random.doubles(2000).map(uniform -> -Math.log(uniform)));
      whole.addAll(part);
    }
    assertThat(whole.medians()[3]).isCloseTo(Math.log(2), within(0.005));
    assertThat(whole.counts()[3]).isEqualTo(1e6);
  }

  /** The paper has 100,000 stars on level 5. */
  @ParameterizedTest
  @CsvSource({"1, 0", "1500, 2", "10000, 3", "100000, 5", "100000000, 5"})
  void choosesCellsOfAboutEightStars(long sources, int level) {
    assertThat(CellMedians.levelFor(sources)).isEqualTo(level);
  }
}
