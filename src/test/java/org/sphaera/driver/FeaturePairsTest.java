package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;

/** Features go wrong where they meet, so each pair of them is held against the truth. */
class FeaturePairsTest {
  private enum Feature {
    SECONDARIES,
    HELD_QUASARS,
    PRIOR,
    EFFECTS,
    OTHER_EPOCH,
    NEW_SOURCES
  }

  private static final int STARS = 240;
  private static final int FIRST_STARS = 190;
  private static final int PRIMARIES = 150;

  private static final Scenario BASE =
      TinyRuns.TINY
          .with(Keys.KNOT_INTERVAL_S, 200.0)
          .with(Keys.TOLERANCE, 0.05)
          .with(Keys.REFERENCE_EPOCH, 2016.0)
          .with(Keys.ATTITUDE_IN_ERRORS, true);

  @TempDir static Path shared;
  @TempDir Path folder;

  private final Sphaera sphaera = TinyRuns.quick();

  /**
   * Every fourth source is a quasar, every seventh a near star, and two have a class of their own.
   */
  @BeforeAll
  static void makeTheSkyAndAnEarlierCatalogue() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<String> rows =
        new ArrayList<>(
            List.of(
                "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,radial_velocity,frame_reference,nu_eff,cls"));
    for (int i = 0; i < STARS; i++) {
      rows.add(
          "%d,2016,%s,%s,%s,%s,%s,%d"
              .formatted(
                  i,
                  random.nextDouble(360),
                  Math.toDegrees(Math.asin(random.nextDouble(-1, 1))),
                  i % 4 == 0 ? "0,0,0," : i % 7 == 0 ? "300,2000,-3000,-80" : "5,10,-20,",
                  i % 4 == 0,
                  random.nextDouble(1.2, 1.7),
                  i == 5 || i == 6 ? 2 : i % 2));
    }
    Files.write(shared.resolve("all.csv"), rows);
    Files.write(shared.resolve("first.csv"), rows.subList(0, 1 + FIRST_STARS));
    TinyRuns.quick()
        .run(
            BASE.with(Keys.CATALOGUE, shared.resolve("all.csv").toString())
                .with(Keys.START_YEAR, 2005.0)
                .with(Keys.REFERENCE_EPOCH, 2006.0)
                .with(Keys.NOISE_SEED, 77L),
            shared.resolve("earlier"));
  }

  static Stream<Set<Feature>> pairs() {
    return Stream.of(Feature.values())
        .flatMap(
            one ->
                Stream.of(Feature.values())
                    .filter(other -> one.compareTo(other) < 0)
                    .map(other -> EnumSet.of(one, other)));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  @Tag("slow")
  void eachPairGivesTheTruth(Set<Feature> features) throws IOException {
    check(features);
  }

  @Test
  void soDoAllTogether() throws IOException {
    check(EnumSet.allOf(Feature.class));
  }

  private static Scenario with(Feature feature, Scenario s) {
    EffectKeys window = new EffectKeys("window");
    return switch (feature) {
      case SECONDARIES -> s.with(SampleKeys.MAX_PRIMARIES, PRIMARIES);
      case HELD_QUASARS -> s.with(FrameKeys.ZERO_PARALLAX, true);
      case PRIOR ->
          s.with(Keys.PRIOR_CATALOGUE, shared.resolve("earlier/catalogue.csv").toString());
      case EFFECTS ->
          s.with(window.terms(), List.of("across"))
              .with(window.per(), List.of("cls"))
              .with(window.injectRms(), List.of(3.0));
      case OTHER_EPOCH -> s.with(Keys.REFERENCE_EPOCH, 2012.0);
      case NEW_SOURCES -> s;
    };
  }

  private void check(Set<Feature> features) throws IOException {
    Scenario scenario = BASE.with(Keys.CATALOGUE, shared.resolve("all.csv").toString());
    for (Feature feature : features) {
      scenario = with(feature, scenario);
    }
    Run whole = sphaera.simulate(scenario, folder.resolve("whole"));
    Map<String, Astrometry> truth = new HashMap<>();
    whole.forEachSource(source -> truth.put(source.source().id(), source.source().truth()));
    Run run =
        features.contains(Feature.NEW_SOURCES)
            ? inTwoCycles(scenario, whole)
            : sphaera.solve(whole.directory(), same -> same);

    assertThat(run.summary().converged()).as(run.summary().reason()).isTrue();
    List<SolvedSource> sources = TinyRuns.sources(run);
    assertThat(sources).hasSize(STARS).allMatch(SolvedSource::solved);
    assertThat(sources.stream().filter(SolvedSource::primary).count() <= PRIMARIES)
        .isEqualTo(features.contains(Feature.SECONDARIES));
    List<Double> errors = new ArrayList<>();
    for (SolvedSource source : sources) {
      boolean quasar = Integer.parseInt(source.source().id()) % 4 == 0;
      assertThat(source.source().frameTarget() != null).isEqualTo(quasar);
      assertThat(source.parallaxHeld())
          .isEqualTo(quasar && features.contains(Feature.HELD_QUASARS));
      double[] error = truth.get(source.source().id()).correctionTo(source.astrometry());
      IntStream.range(0, PARAMETERS).forEach(j -> errors.add(error[j] / source.formalError(j)));
    }
    assertThat(errors).allMatch(z -> Math.abs(z) < 5.5);
    assertThat(Math.sqrt(errors.stream().mapToDouble(z -> z * z).average().orElseThrow()))
        .isBetween(0.85, 1.2);
  }

  private Run inTwoCycles(Scenario scenario, Run whole) throws IOException {
    Run first =
        sphaera.run(
            scenario.with(Keys.CATALOGUE, shared.resolve("first.csv").toString()),
            folder.resolve("first"));
    Path added = folder.resolve("added.csv");
    whole.export(Export.OBSERVATIONS, added);
    Files.write(
        added,
        Files.readAllLines(added).stream()
            .filter(
                row ->
                    row.startsWith("s")
                        || Integer.parseInt(row.substring(0, row.indexOf(','))) >= FIRST_STARS)
            .toList());
    return sphaera.reprocess(
        first.directory(),
        new Sphaera.Changes(null, added, shared.resolve("all.csv"), null, same -> same),
        folder.resolve("second"));
  }
}
