package org.sphaera.weights;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Healpix;

class SampleChoiceTest {
  @Test
  void equalSourcesAreTakenFromAllOverTheirCells() {
    Random random = new Random(1);
    List<Astrometry> places =
        Stream.generate(
                () ->
                    new Astrometry(
                        random.nextDouble(360),
                        Math.toDegrees(Math.asin(random.nextDouble(-1, 1))),
                        0,
                        0,
                        0,
                        0))
            .limit(50_000)
            .sorted(Comparator.comparingInt(a -> Healpix.cell(10, a.ra(), a.dec())))
            .toList();
    SampleChoice choice = new SampleChoice(200, false, Set.of());
    IntStream.range(0, places.size())
        .forEach(
            i ->
                choice.add(
                    new SampleChoice.Candidate(0, i, 100, 1, 0, "" + i), places.get(i), false));
    assertThat(
            choice.chosen().stream()
                .map(source -> places.get(source.index()))
                .map(a -> Healpix.cell(3, a.ra(), a.dec()))
                .distinct())
        .hasSizeGreaterThan(150);
  }

  /** A twelfth of the sky holds over half of the stars. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theSampleSpreadsItsWeightEvenlyAndHasFrameSources(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    SampleChoice choice = new SampleChoice(480, false, Set.of());
    double[] ra = random.doubles(20_000).map(u -> u < 0.5 ? 60 * u : 360 * (2 * u - 1)).toArray();
    for (int i = 0; i < ra.length; i++) {
      boolean quasar = i % 100 == 0;
      Astrometry place =
          new Astrometry(ra[i], Math.toDegrees(Math.asin(random.nextDouble(-1, 1))), 0, 0, 0, 0);
      choice.add(
          new SampleChoice.Candidate(
              i / 1000, i % 1000, 1, quasar ? 1e-3 : random.nextDouble(), 0, "" + i),
          place,
          quasar);
    }
    List<SampleChoice.Candidate> chosen = choice.chosen();
    assertThat(chosen).hasSize(480).isSortedAccordingTo(SampleChoice.Candidate.ORDER);
    assertThat(chosen).filteredOn(source -> source.weight() == 1e-3).hasSize(30);
    assertThat(chosen).filteredOn(source -> source.weight() > 0.8).hasSizeGreaterThan(440);
    assertThat(chosen)
        .filteredOn(source -> ra[Integer.parseInt(source.id())] < 30)
        .hasSizeLessThan(480 / 4);
  }
}
