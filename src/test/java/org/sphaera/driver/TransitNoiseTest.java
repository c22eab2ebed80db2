package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** Noise that a transit's CCDs share, against the truth. */
class TransitNoiseTest {
  private static final Scenario SCENARIO =
      TinyRuns.BRIEF
          .with(Keys.SOURCES, 400)
          .with(Keys.SCHEME, Keys.Scheme.HYBRID)
          .without(Keys.TOLERANCE);

  @TempDir Path folder;

  private static double formalParallax(Run run) {
    return run.summary().rmsFormalErrorUas().get("parallax");
  }

  @Test
  void theErrorsHoldWithIt() {
    Summary summary =
        TinyRuns.quick().run(SCENARIO.with("noise.transit_uas", "100"), folder).summary();

    assertThat(
            Astrometry.NAMES.stream()
                .mapToDouble(
                    name -> summary.rmsErrorUas().get(name) / summary.rmsFormalErrorUas().get(name))
                .average()
                .orElseThrow())
        .isBetween(0.9, 1.1);
  }

  @Test
  void cleanDataLoseAlmostNothing() {
    Run robust = TinyRuns.quick().run(SCENARIO, folder.resolve("robust"));
    Run formal =
        TinyRuns.quick().run(SCENARIO.with(Keys.SCHEME, Keys.Scheme.CG), folder.resolve("formal"));

    assertThat(formalParallax(robust)).isCloseTo(formalParallax(formal), withinPercentage(4));
  }
}
