package org.sphaera.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GapsTest {
  @Test
  void intervalsAreHalfOpen() {
    Interval interval = new Interval(10, 20);
    assertThat(List.of(9L, 10L, 19L, 20L)).filteredOn(interval::contains).containsExactly(10L, 19L);
    assertThat(interval.overlaps(0, 10)).isFalse();
    assertThat(interval.overlaps(19, 30)).isTrue();
    assertThat(interval.overlaps(20, 30)).isFalse();
    assertThatThrownBy(() -> new Interval(2, 1)).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void sortsAndMerges() {
    Gaps gaps =
        Gaps.of(
            List.of(
                new Interval(30, 40),
                new Interval(5, 9),
                new Interval(0, 5),
                new Interval(32, 33),
                new Interval(20, 20)));
    assertThat(gaps.intervals()).containsExactly(new Interval(0, 9), new Interval(30, 40));
    assertThat(Gaps.NONE.overlaps(Long.MIN_VALUE, Long.MAX_VALUE)).isFalse();
  }

  @Test
  void searchAgreesWithTryingEveryInterval() {
    Random random = new Random(1);
    List<Interval> intervals =
        random.longs(60, 0, 1000).mapToObj(t -> new Interval(t, t + random.nextInt(15))).toList();
    Gaps gaps = Gaps.of(intervals);
    for (long time = -20; time < 1030; time++) {
      long start = time;
      long end = time + random.nextInt(8);
      assertThat(gaps.overlaps(start, end))
          .isEqualTo(intervals.stream().anyMatch(gap -> gap.overlaps(start, end)));
    }
  }
}
