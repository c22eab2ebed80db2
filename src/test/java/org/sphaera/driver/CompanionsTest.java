package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.SharedData;
import org.sphaera.TinyRuns;
import org.sphaera.report.Report;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.EpochWeights;
import org.sphaera.weights.Motion;

/** Periods, verdicts and the parallax bias, from mock epoch astrometry. */
class CompanionsTest {
  @TempDir Path folder;

  /** The first stars have an eccentric orbit of 1 mas, and the last are quasars. */
  private Path sky(int count, int binaries, int quasars) throws IOException {
    Random random = new Random(2);
    StringBuilder text =
        new StringBuilder(
            "source_id,ra,dec,parallax,pmra,pmdec,ref_epoch,phot_g_mean_mag,frame_reference,period,eccentricity,t_periastron,a0,inclination,arg_periastron,node\n");
    for (int i = 0; i < count; i++) {
      boolean quasar = i >= count - quasars;
      text.append(
          "%d,%s,%s,%d,0,0,2017.5,%s,%s,%s%n"
              .formatted(
                  i,
                  random.nextDouble(360),
                  Math.toDegrees(Math.asin(random.nextDouble(-1, 1))),
                  quasar ? 0 : 4,
                  random.nextDouble(12, 16),
                  quasar,
                  i < binaries
                      ? "%s,0.4,%d,1,50,%d,%d".formatted(period(i), 30 * i, 40 * i, 17 * i)
                      : ",,,,,,"));
    }
    return Files.writeString(folder.resolve("sky.csv"), text);
  }

  private static double period(int binary) {
    return 40 * Math.pow(1.4, binary);
  }

  private Path mock(Path sky, Scenario scenario) {
    new Mock(scenario, Mock.DR4.from(), Mock.DR4.until())
        .write(sky, ReadOptions.DEFAULT, folder.resolve("epochs.parquet"));
    return folder.resolve("epochs.parquet");
  }

  @Test
  void orbitsGiveTheirPeriodsAndSharedNoiseGivesNone() throws IOException {
    Path epochs = mock(sky(90, 10, 0), Scenario.DEFAULTS.with("noise.transit_uas", "100"));
    StringWriter out = new StringWriter();
    new SingleFits(2017.5, EpochWeights.TRANSIT, Double.NaN, Motion.AUTO, true, null)
        .write(epochs, ReadOptions.DEFAULT, out);
    List<List<String>> rows =
        out.toString().lines().map(line -> List.of(line.split(",", -1))).toList();
    for (List<String> row : rows.subList(1, rows.size())) {
      Function<String, String> cell = name -> row.get(rows.get(0).indexOf(name));
      int star = Integer.parseInt(cell.apply("source_id"));
      assertThat(Double.parseDouble(cell.apply("parallax")))
          .isCloseTo(4, within(4 * Double.parseDouble(cell.apply("parallax_error"))));
      if (star < 10) {
        assertThat(Double.parseDouble(cell.apply("period")))
            .isCloseTo(period(star), withinPercentage(5));
        assertThat(Double.parseDouble(cell.apply("period_false_alarm"))).isLessThan(1e-4);
        assertThat(cell.apply("single_star_flag")).isEqualTo("false");
      } else {
        assertThat(cell.apply("period") + cell.apply("period_false_alarm") + cell.apply("accel_ra"))
            .isEmpty();
      }
    }
    assertThat(rows).hasSize(91);
  }

  /** Its period is that of Stefansson et al. (2025, AJ 169, 107). */
  @Test
  void gaia4HasItsPlanet() {
    Map<String, Double> periods = new HashMap<>();
    new SingleFits(2017.5, EpochWeights.TRANSIT, Double.NaN, Motion.AUTO, true, null)
        .forEach(
            List.of(SharedData.file("gaia-epoch/GAIA_DR4_PRERELEASE_EPOCH_ASTROMETRY_RAW.xml")),
            ReadOptions.DEFAULT,
            fit -> periods.put(fit.source().source().id(), fit.periodDays()));
    assertThat(periods.get("1457486023639239296")).isCloseTo(571, withinPercentage(3));
  }

  @Test
  @Tag("slow")
  void quasarsGiveTheBiasBackAndTheReportListsTheBinaries() throws IOException {
    Path sky = sky(200, 3, 120);
    EffectKeys bias = new EffectKeys("bias");
    Scenario model =
        Scenario.DEFAULTS.with(
            bias.terms(), List.of("parallax_factor", "parallax_factor * (g_mag - 14)"));
    List<Path> epochs = List.of(mock(sky, model.with(bias.inject(), List.of(-0.05, 0.02))));
    assertThatThrownBy(
            () ->
                TinyRuns.quick().importEpochAstrometry(epochs, sky, model, folder.resolve("free")))
        .hasMessageContaining("frame.zero_parallax = true");
    TinyRuns.quick()
        .importEpochAstrometry(
            epochs, sky, model.with(FrameKeys.ZERO_PARALLAX, true), folder.resolve("run"));
    Run run = TinyRuns.quick().solve(folder.resolve("run"), s -> s);
    for (int term = 0; term < 2; term++) {
      Run.Fitted fitted = run.fitted().get(term);
      assertThat(fitted.error()).isLessThan(0.004);
      assertThat(fitted.value()).isCloseTo(term == 0 ? -0.05 : 0.02, within(3.5 * fitted.error()));
    }
    assertThat(run.misfits(10))
        .hasSize(3)
        .allSatisfy(
            star ->
                assertThat(star.periodDays())
                    .isCloseTo(period(Integer.parseInt(star.id())), withinPercentage(3)));
    assertThat(Report.write(run)).content().contains("figure-bias-by-magnitude", "Period (days)");
  }
}
