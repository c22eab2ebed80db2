package org.sphaera.study;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sphaera.driver.Study;
import org.sphaera.driver.Study.Variation;
import org.sphaera.error.BadInputException;
import org.sphaera.run.Identity;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;

/**
 * One value for each varied key, checked and ready to run.
 *
 * @param number counted from 1
 * @param places of the values in their variations
 * @param identity that of the first draw, with every key resolved
 */
public record Combination(int number, List<Integer> places, Identity identity) {
  /** Seeds of 30 bits survive a spreadsheet. */
  private static final int SEED_BITS = 30;

  /** All of a study's combinations; {@code resolver} refuses a scenario that cannot be run. */
  public static List<Combination> all(Study study, Function<Scenario, Identity> resolver) {
    List<Variation> variations = study.variations();

    List<Combination> combinations = new ArrayList<>();
    for (List<Integer> places : places(variations)) {
      Scenario scenario = study.scenario();
      for (int i = 0; i < places.size(); i++) {
        Variation variation = variations.get(i);
        scenario =
            scenario.with(
                variation.key().name(),
                ScenarioFiles.format(variation.values().get(places.get(i))));
      }
      try {
        combinations.add(
            new Combination(combinations.size() + 1, places, resolver.apply(scenario)));
      } catch (BadInputException e) {
        throw places.isEmpty()
            ? e
            : new BadInputException(
                "with " + VariationText.describe(variations, places) + ": " + e.getMessage(), e);
      }
    }
    return combinations;
  }

  /**
   * The noise seeds of the first so many draws: the scenario's own, then distinct ones that follow
   * from it. Counting upwards instead would give the skies of seeds 1 and 2 each other's noise.
   */
  long[] noiseSeeds(int draws) {
    SplittableRandom random = new SplittableRandom(scenario().noiseSeed());
    Set<Long> seeds = new LinkedHashSet<>(List.of(scenario().noiseSeed()));
    while (seeds.size() < draws) {
      seeds.add(random.nextLong() >>> (Long.SIZE - SEED_BITS));
    }
    return seeds.stream().mapToLong(Long::longValue).toArray();
  }

  private static List<List<Integer>> places(List<Variation> variations) {
    List<List<Integer>> all = List.of(List.of());
    for (Variation variation : variations) {
      List<List<Integer>> longer = new ArrayList<>();
      for (List<Integer> first : all) {
        for (int place = 0; place < variation.values().size(); place++) {
          longer.add(Stream.concat(first.stream(), Stream.of(place)).toList());
        }
      }
      all = longer;
    }
    return all;
  }

  Scenario scenario() {
    return identity.scenario();
  }
}
