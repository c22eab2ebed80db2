package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.SharedData;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.comparison.Comparison;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;

/** Comparisons of catalogues, and the errors that sources share. */
class CompareTest {
  private static final String HEADER =
      "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,ra_error,dec_error,parallax_error,pmra_error,pmdec_error,phot_g_mean_mag\n";
  private static final Scenario GAIA =
      Scenario.load("gaia").with(Keys.SCALE, 5e-4).with(Keys.QUASAR_FRACTION, 0.2);

  @TempDir Path folder;

  /**
   * Stars at rest, plus a spin and a glide in mas/yr, a parallax, noise of two sizes, and 2% of
   * wild values.
   */
  private Path stars(String name, long seed, Vec3 spin, Vec3 glide, double parallax)
      throws IOException {
    SplittableRandom sky = new SplittableRandom(1);
    SplittableRandom noise = new SplittableRandom(seed);
    StringBuilder text = new StringBuilder(HEADER);
    for (int i = 0; i < 400; i++) {
      Astrometry place =
          new Astrometry(
              sky.nextDouble(360), Math.toDegrees(Math.asin(sky.nextDouble(-1, 1))), 0, 0, 0, 0);
      Triad triad = place.triad();
      Vec3 motion = spin.cross(triad.r()).plus(glide);
      double error = i % 2 == 0 ? 0.02 : 0.5;
      double actual = i % 50 == 0 ? 300 * error : error;
      text.append(
          String.format(
              Locale.ROOT,
              "%d,2016,%.12f,%.12f,%s,%s,%s,%7$s,%7$s,%7$s,%7$s,%7$s,%8$d%n",
              i,
              place.ra(),
              place.dec(),
              parallax + actual * noise.nextGaussian(),
              motion.dot(triad.p()) + actual * noise.nextGaussian(),
              motion.dot(triad.q()) + actual * noise.nextGaussian(),
              error,
              12 + 6 * (i % 2)));
    }
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void theFrameScattersAsItsErrorsSayInSpiteOfOutliers() throws IOException {
    Map<String, Double> truth =
        Map.of(
            "spin_x",
            0.1,
            "spin_y",
            -0.2,
            "spin_z",
            0.3,
            "glide_x",
            0.05,
            "glide_y",
            0.0,
            "glide_z",
            -0.04,
            "parallax_offset",
            -0.017);
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (int seed = 0; seed < 30; seed++) {
      Comparison found =
          TinyRuns.quick()
              .compare(
                  stars("a.csv", seed, new Vec3(0.1, -0.2, 0.3), new Vec3(0.05, 0, -0.04), -0.017),
                  null);
      truth.forEach(
          (name, value) ->
              squares.accept(
                  Math.pow((found.frame(name).value() - value) / found.frame(name).error(), 2)));
      assertThat(found.frame("spin_x").error()).isLessThan(0.003);
    }
    assertThat(Math.sqrt(squares.getAverage())).isBetween(0.83, 1.15);
  }

  /** The values are those that numpy finds for these quasars of Gaia DR2. */
  @Test
  void realQuasarsGiveTheKnownZeroPoint() {
    Comparison found =
        TinyRuns.quick().compare(SharedData.file("catalogues/gdr2_icrf_quasars.fits"), null);
    assertThat(found.frame("parallax_offset").value()).isCloseTo(-0.040, within(0.003));
    assertThat(found.frame("glide_z").value()).isCloseTo(0.0211, within(0.006));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "source_id,ra,dec;x,1,2|no id in common|true",
        "source_id,ra,dec,parallax,pmra,pmdec;1,1,2,1,1,1|error|false"
      })
  void whatCannotBeComparedIsRefused(String table, String message, boolean withOther)
      throws IOException {
    Path first = Files.writeString(folder.resolve("first.csv"), table.replace(';', '\n'));
    Path second = withOther ? stars("second.csv", 1, Vec3.ZERO, Vec3.ZERO, 0) : null;
    assertThatThrownBy(() -> TinyRuns.quick().compare(first, second))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  /**
   * The faint stars' spin is nearly independent, and the bright ones' is larger than that by what
   * they share.
   */
  @Test
  @Tag("slow")
  void aRunsBandsHaveExactErrors() {
    Run run = TinyRuns.quick().run(GAIA, folder.resolve("run"));
    Comparison.Plan plan = new Comparison.Plan(Double.NaN, List.of(17.0));
    Comparison exact =
        TinyRuns.quick()
            .compare(run.directory(), ReadOptions.DEFAULT, null, ReadOptions.DEFAULT, plan);
    Comparison independent =
        TinyRuns.quick()
            .compare(
                run.directory().resolve("catalogue.csv"),
                ReadOptions.DEFAULT,
                run.directory().resolve("truth.csv"),
                ReadOptions.DEFAULT,
                plan);
    for (int band = 0; band < 2; band++) {
      Comparison.Parameter spin = exact.frameByMagnitude().get(band).frame().get(5);
      Comparison.Parameter other = independent.frameByMagnitude().get(band).frame().get(5);
      assertThat(spin.value())
          .isCloseTo(other.value(), within(1e-3 * spin.error()))
          .isCloseTo(0, within(4 * spin.error()));
      assertThat(spin.error() / other.error())
          .isBetween(band == 0 ? 1.5 : 0.5, band == 0 ? 20 : 1.2);
    }
  }

  @Test
  void quasarsShowAZeroPointAndThenFixIt() {
    Scenario shifted =
        GAIA.with(Keys.INJECT_COS_MAS, List.of(0.1))
            .with(FrameKeys.ACCELERATION, List.of(30.0, 0.0, 0.0));
    Run plain = TinyRuns.quick().run(shifted, folder.resolve("plain"));
    assertThat(plain.summary().warnings())
        .anyMatch(warning -> warning.contains("quasars' mean parallax"));
    Run mended =
        TinyRuns.quick()
            .reprocess(
                plain.directory(),
                new Sphaera.Changes(
                    null,
                    null,
                    null,
                    null,
                    s -> s.with(FrameKeys.ZERO_PARALLAX, true).with(Keys.FIT_COS, List.of(1))),
                folder.resolve("mended"));
    Summary.Global c1 = mended.summary().globals().get("basic_angle_c1");
    assertThat(c1.value()).isCloseTo(0.1, within(3 * c1.error()));
    Comparison found = TinyRuns.quick().compare(mended.directory(), null);
    assertThat(found.frame("parallax_offset").value()).isCloseTo(0, within(0.01));
    assertThat(found.frame("glide_x").value()).isCloseTo(0.03, within(0.003));
  }

  @Test
  @Tag("slow")
  void aLaterMissionTakesOverTheStarsAndTheirMagnitudes() {
    Run first = TinyRuns.quick().run(GAIA, folder.resolve("first"));
    Run joint =
        TinyRuns.quick()
            .run(
                first.followedBy(GAIA.with(Keys.START_YEAR, 2035.0).without(Keys.REFERENCE_EPOCH)),
                folder.resolve("joint"));
    List<SolvedSource> bright =
        TinyRuns.sources(joint).stream().filter(s -> s.source().magnitude() < 13).toList();
    assertThat(bright).hasSizeGreaterThan(50).allMatch(s -> s.formalError(4) < 1.5);
    assertThat(
            Math.sqrt(
                bright.stream()
                    .mapToDouble(s -> Math.pow(s.error()[4] / s.formalError(4), 2))
                    .average()
                    .orElseThrow()))
        .isBetween(0.7, 1.4);
  }
}
