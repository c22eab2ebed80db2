package org.sphaera.mission.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class TimeSegmentsTest {
  @Test
  void cellsAreThoseOfPlainDivisionEvenAtTheirEdges() {
    SplittableRandom random = new SplittableRandom(1);
    TimeSegments runs = new TimeSegments();
    for (int trial = 0; trial < 100; trial++) {
      long origin = random.nextLong(-1L << 60, 0);
      long length = random.nextLong(1L << 32, 1L << (33 + trial % 20));
      long[] time =
          random
              .longs(trial, 1, Long.MAX_VALUE / length - 1)
              .map(cell -> origin + cell * length)
              .flatMap(edge -> Arrays.stream(new long[] {edge - 1, edge, edge, edge + length / 3}))
              .sorted()
              .toArray();
      double[] place = new double[time.length];
      runs.cut(time, time.length, origin, length, -1, place);

      assertThat(Arrays.stream(runs.cell, 0, runs.count).asLongStream().toArray())
          .isEqualTo(Arrays.stream(time).map(t -> (t - origin) / length).distinct().toArray());
      assertThat(runs.first[runs.count]).isEqualTo(time.length);
      for (int run = 0; run < runs.count; run++) {
        for (int i = runs.first[run]; i < runs.first[run + 1]; i++) {
          long rest = time[i] - origin - runs.cell[run] * length;
          assertThat(rest).isBetween(0L, length - 1);
          assertThat(place[i]).isCloseTo(2.0 * (double) rest / (double) length - 1, within(1e-15));
        }
      }
    }
  }
}
