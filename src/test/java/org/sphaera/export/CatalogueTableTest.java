package org.sphaera.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;

/** A source of format version 1 has a radial motion, from which its velocity is worked back. */
class CatalogueTableTest {
  /** An au a year, in km/s. */
  private static final double AU_A_YEAR = 4.740470464;

  @ParameterizedTest
  @CsvSource({"547, 10360, -110.5", "5, 40, 12.5", "0.1, 2, -0.3", "-0.2, 1, 30"})
  void aVelocityIsWorkedBackWithTheParallaxThatFormedIt(double parallax, double pm, double kmS) {
    Astrometry given = new Astrometry(10, 20, parallax, 0, pm, kmS * parallax / AU_A_YEAR);
    Astrometry start = given.corrected(new double[] {0, 0, 20_000, 0, 0}, 0);
    Source simulated = new Source("s", start, 12, given, null, false, false);

    assertThat(CatalogueTable.radialVelocity(Source.startingAt("s", given)))
        .isCloseTo(kmS, within(1e-6));
    assertThat(CatalogueTable.radialVelocity(simulated)).isCloseTo(kmS, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"547, 10360, 66", "5, 40, -25", "0.1, 2, 100"})
  void aChangeOfEpochMakesNoVelocity(double parallax, double pm, double years) {
    Astrometry carried = new Astrometry(10, 20, parallax, 0, pm, 0).propagated(years);

    assertThat(carried.radialMotion()).isNotZero();
    assertThat(CatalogueTable.radialVelocity(Source.startingAt("s", carried))).isNaN();
  }
}
