package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.algebra.Sums;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;

/** Skies on which the attitude rests on a few stars, against dense algebra. */
class UnevenSkyTest {
  private static final Scenario CALIBRATED =
      TinyRuns.BRIEF
          .with(Keys.STRIPS, 3)
          .with("focal_plane.rows", "3")
          .with(Keys.INJECT_CALIBRATION_MAS, 1.0)
          .with(Keys.FIT_CALIBRATION, true)
          .with(Keys.FIT_COS, List.of(2));

  @TempDir Path folder;

  /** Two stars in three lie within 20 degrees of the equator, and those are the brighter. */
  private Scenario galaxy(Scenario scenario) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    return withStars(
            scenario,
            150,
            i ->
                i % 3 == 0
                    ? new double[] {
                      360 * random.nextDouble(),
                      Math.toDegrees(Math.asin(random.nextDouble(-1, 1))),
                      random.nextDouble(15, 16)
                    }
                    : new double[] {
                      360 * random.nextDouble(),
                      random.nextDouble(-20, 20),
                      random.nextDouble(12, 16)
                    })
        .with(Keys.NOISE_MAGNITUDES, List.of(12.0, 16.0))
        .with(Keys.NOISE_FACTORS, List.of(1.0, 6.0));
  }

  /** {@code star} gives the position in degrees, and the magnitude. */
  private Scenario withStars(Scenario scenario, int count, IntFunction<double[]> star)
      throws IOException {
    StringBuilder table =
        new StringBuilder("source_id,ra,dec,parallax,pmra,pmdec,phot_g_mean_mag\n");
    for (int i = 1; i <= count; i++) {
      double[] values = star.apply(i);
      table.append("%d,%s,%s,1,2,3,%s\n".formatted(i, values[0], values[1], values[2]));
    }
    return scenario
        .without(Keys.SOURCES)
        .with(Keys.CATALOGUE, Files.writeString(folder.resolve("stars.csv"), table).toString());
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(NormalOperator.class)
  void theSolutionAndItsErrorsAreTheDenseOnes(NormalOperator operator) throws IOException {
    Scenario scenario =
        galaxy(
            switch (operator) {
              case TRANSIT -> TinyRuns.PACKED;
              case LINEAR -> CALIBRATED;
              case UNPACKED -> CALIBRATED.without(Keys.FIELD_AL_DEG);
            });

    Run run = TinyRuns.quick().run(scenario.with(Keys.TOLERANCE, 1e-3), folder.resolve("run"));

    StoredRun stored = StoredRun.open(run.directory());
    assertThat(NormalOperator.of(stored.problem(), stored.generations().delicate()))
        .isEqualTo(operator);
    DenseSystem dense = new DenseSystem(run, folder.resolve("system"));
    run.forEachSource(
        source ->
            assertThat(dense.correction(source.source().id(), "parallax"))
                .isCloseTo(0, within(3e-3)));
    double[] off =
        run.fitted().stream()
            .filter(fitted -> !Double.isNaN(fitted.error()))
            .mapToDouble(
                fitted ->
                    1000 * fitted.error() / dense.standardError(fitted.parameter().name()) - 1)
            .toArray();
    assertThat(Sums.dot(off, off)).isLessThanOrEqualTo(0.1 * 0.1 * off.length);
    assertDenseErrors(run, dense);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"sky.quasar_fraction=0", "sky.quasar_fraction=0.04", "area.square_deg=2000"})
  void theErrorsAreTheDenseOnesOnAnEvenSkyWithFewQuasarsAndWithABrightPatch(String setting)
      throws IOException {
    Run run =
        TinyRuns.quick()
            .run(
                TinyRuns.BRIEF
                    .with(Keys.TOLERANCE, 0.1)
                    .with("area.noise_factor", "0.3")
                    .with(setting.split("=")[0], setting.split("=")[1]),
                folder.resolve("run"));

    assertDenseErrors(run, new DenseSystem(run, folder.resolve("system")));
  }

  private static void assertDenseErrors(Run run, DenseSystem dense) {
    List<SolvedSource> sources = TinyRuns.sources(run);
    double[] exact = dense.errors();
    double[] off =
        IntStream.range(0, exact.length)
            .mapToDouble(
                i -> sources.get(i / PARAMETERS).formalError(i % PARAMETERS) / exact[i] - 1)
            .toArray();
    assertThat(Math.sqrt(Sums.dot(off, off) / off.length)).isLessThan(0.04);
    assertThat(Arrays.stream(off).map(Math::abs).max().orElseThrow()).isLessThan(0.2);
  }

  @Test
  void theSecondLevelSavesOverHalfOfThePasses() throws IOException {
    Scenario scenario =
        galaxy(TinyRuns.BRIEF).with(Keys.TOLERANCE, 0.01).with(Keys.SCHEME, Keys.Scheme.CG);

    Run with = TinyRuns.quick().run(scenario, folder.resolve("with"));
    Run without =
        TinyRuns.quick()
            .run(
                scenario.with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL),
                folder.resolve("without"));

    assertThat(2 * with.passes().size()).isLessThan(without.passes().size());
    assertThat(TinyRuns.parallaxDifference(with, without)).isLessThan(0.02);
  }

  @Test
  void withoutNoiseTheTrueErrorEndsBelowTheTolerance() throws IOException {
    Run run =
        TinyRuns.quick()
            .run(
                galaxy(TinyRuns.BRIEF).with(Keys.TOLERANCE, 0.01).with("noise.added", "false"),
                folder.resolve("run"));

    assertThat(run.summary().rmsErrorUas().get("parallax")).isLessThan(0.01);
  }

  @Test
  void twoPatchesThatAreNeverSeenTogetherAreRefusedWithTheirPlaces() throws IOException {
    SplittableRandom random = new SplittableRandom(2);
    Scenario scenario =
        withStars(
            TinyRuns.SMALL.with(Keys.SCALE, 0.01).with(Keys.DURATION_YEARS, 1.5),
            200,
            i ->
                new double[] {
                  40 + 180 * (i % 2) + random.nextDouble(-3, 3), random.nextDouble(-3, 3), 15
                });

    assertThatThrownBy(() -> TinyRuns.quick().run(scenario, folder.resolve("run")))
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(".*falls into 2 parts.*around \\((3[7-9]|4[0-3]), .*")
        .hasMessageMatching(".*around \\(2(1[7-9]|2[0-3]), .*");
  }

  @Test
  void manyGroupsHaveTheErrorsThatEachHasAlone() throws IOException {
    Run run =
        TinyRuns.quick()
            .run(galaxy(TinyRuns.BRIEF).with(Keys.TOLERANCE, 0.1), folder.resolve("run"));
    List<String> ids = TinyRuns.sources(run).stream().map(source -> source.source().id()).toList();
    Map<String, List<String>> groups =
        IntStream.range(0, ids.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> "group " + i / 10, Collectors.mapping(ids::get, Collectors.toList())));

    List<Covariance.Mean> together =
        TinyRuns.quick()
            .covariance(run.directory(), new SourceSelection.Groups(groups), false)
            .means();

    assertThat(together).hasSize(3 * 15);
    for (String group : List.of("group 0", "group 7")) {
      List<Covariance.Mean> alone =
          TinyRuns.quick()
              .covariance(run.directory(), new SourceSelection.Ids(groups.get(group)), false)
              .means();
      assertThat(together)
          .filteredOn(mean -> mean.group().equals(group))
          .zipSatisfy(
              alone,
              (found, exact) -> {
                assertThat(found.mean()).isEqualTo(exact.mean());
                assertThat(found.error()).isCloseTo(exact.error(), withinPercentage(8));
              });
    }
  }

  @Tag("slow")
  @Test
  void secondarySourcesHaveTheErrorsThatTheExactSolveGivesThem() throws IOException {
    Run run =
        TinyRuns.quick()
            .run(
                galaxy(CALIBRATED).with(SampleKeys.MAX_PRIMARIES, 100).with(Keys.TOLERANCE, 0.1),
                folder.resolve("run"));
    Map<String, SolvedSource> some =
        TinyRuns.sources(run).stream()
            .filter(source -> !source.primary())
            .limit(3)
            .collect(Collectors.toMap(source -> source.source().id(), source -> source));

    Covariance exact =
        TinyRuns.quick()
            .covariance(run.directory(), new SourceSelection.Ids(List.copyOf(some.keySet())), true);

    assertThat(exact.ids()).hasSize(3);
    for (int i = 0; i < exact.matrix().length; i++) {
      assertThat(some.get(exact.ids().get(i / PARAMETERS)).formalError(i % PARAMETERS))
          .isCloseTo(1000 * Math.sqrt(exact.matrix()[i][i]), withinPercentage(10));
    }
  }

  @Tag("slow")
  @Test
  void aSkyInOnePieceResumesOnBeamWithTheSameBits() throws IOException {
    Scenario scenario = galaxy(CALIBRATED).with(Keys.TOLERANCE, 0.1);
    Run whole = TinyRuns.quick().run(scenario, folder.resolve("whole"));

    TinyRuns.quick().run(scenario.with(Keys.MAX_ITERATIONS, 4), folder.resolve("resumed"));
    Run resumed = TinyRuns.checked(2).run(scenario, folder.resolve("resumed"));

    assertThat(TinyRuns.catalogue(resumed.directory()))
        .isEqualTo(TinyRuns.catalogue(whole.directory()));
  }
}
