package org.sphaera.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PilesTest {
  /** Enough to go to the disk several times. */
  @Test
  void everyValueComesBackInItsPileAndOrder() {
    Map<Integer, List<Map.Entry<String, Double>>> expected = new HashMap<>();
    Random random = new Random(1);
    try (Piles<Map.Entry<String, Double>> piles = new Piles<>(Piles.NUMBERED)) {
      for (int i = 0; i < 40_000; i++) {
        Map.Entry<String, Double> value =
            Map.entry("é".repeat(random.nextInt(1000)), random.nextGaussian());
        int pile = 3 * random.nextInt(30);
        piles.add(pile, value);
        expected.computeIfAbsent(pile, unused -> new ArrayList<>()).add(value);
      }
      IntStream.range(0, 100)
          .forEach(
              pile ->
                  assertThat(piles.get(pile)).isEqualTo(expected.getOrDefault(pile, List.of())));
    }
  }

  @Test
  void valuesFollowTheirIdsIntoGroups() {
    try (Piles<Map.Entry<String, Double>> byId = new Piles<>(Piles.NUMBERED)) {
      IntStream.range(0, 5000).forEach(i -> byId.add("s" + i, Map.entry("s" + i, (double) i)));
      Piles<Map.Entry<String, Double>> groups =
          byId.regrouped(
              Map.Entry::getKey, 3, group -> Stream.of("s" + group, "s" + (4000 + group), "none"));
      assertThat(groups.size()).isEqualTo(6);
      assertThat(groups.get(2))
          .extracting(Map.Entry::getValue)
          .containsExactlyInAnyOrder(2.0, 4002.0);
    }
  }
}
