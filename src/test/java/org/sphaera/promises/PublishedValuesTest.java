package org.sphaera.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.UAS;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.Run;
import org.sphaera.driver.SolvedSource;
import org.sphaera.forecast.GaiaTransit;
import org.sphaera.forecast.TransitForecast;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.orbit.Orbit;
import org.sphaera.scenario.Keys;

/** A few outside values as literals, so that a clone without the reference data is held to some. */
class PublishedValuesTest {
  /** By pmpx, ld (for the Sun) and ab of ERFA, the open version of the IAU's SOFA library. */
  @Test
  void aProperDirectionIsErfas() {
    double parallax = 10.054520413503605;
    Astrometry star =
        new Astrometry(
            4.208883160044457 / DEG,
            -0.48733210493885926 / DEG,
            parallax,
            17.901432804289882,
            -18.024150757644836,
            Astrometry.radialMotion(-2.008697080147187, parallax));
    Vec3 observer = new Vec3(-0.9719058995094496, 0.21252517269709112, 0.09195818354460333);
    Vec3 velocity =
        new Vec3(-2.4657863593036642e-05, -8.996969876612224e-05, -3.8998821052733684e-05);
    Vec3 sun = new Vec3(0.0037706055613793144, 0.001773454812388775, 0.0005917953045961044);
    Vec3 expected = new Vec3(-0.4263118880661933, -0.7739429983895086, -0.46826318383713916);

    Vec3 offset =
        new MovingSource(star)
            .properOffset(0.18104039770633928, observer, velocity, observer.minus(sun));

    assertThat(star.triad().r().plus(offset).unit().cross(expected).norm() / UAS).isLessThan(0.001);
  }

  /** Transits of beta Pictoris from ESA's Gaia Observation Forecast Tool; angles in radians. */
  @ParameterizedTest
  @CsvSource({
    "2014-10-01T18:42:06.590, false, 7,  2.541359,  0.711679, 2456932.2806530",
    "2017-01-01T03:55:46.012, true,  6, -2.076711,  0.653835, 2457754.6662336",
    "2017-01-31T15:38:55.842, true,  2, -0.007923, -0.686181, 2457785.1540841"
  })
  void aTransitIsGosts(
      String utc, boolean following, int row, double scanAngle, double parallaxFactor, double bjd) {
    Astrometry position =
        new Astrometry(1.5153157780177544 / DEG, -0.8912787619608181 / DEG, 0, 0, 0, 0);
    long time = Utc.parse(utc);
    long hour = 3600 * Tcb.SECOND;

    List<GaiaTransit> found =
        new TransitForecast(time - hour, time + hour, Gaps.NONE)
            .of(new Star("HIP 27321", 2016, position, Double.NaN, false));

    assertThat(found).hasSize(1);
    GaiaTransit transit = found.get(0);
    assertThat(transit.time()).isCloseTo(time, within(Tcb.SECOND / 10));
    assertThat(transit.following()).isEqualTo(following);
    assertThat(transit.ccdRow()).isEqualTo(row);
    assertThat(transit.scanAngleDeg()).isCloseTo(scanAngle / DEG, within(0.01));
    assertThat(transit.parallaxFactorAl()).isCloseTo(parallaxFactor, within(0.0005));
    assertThat(transit.barycentricJulianDate()).isCloseTo(bjd, within(0.1 / 86_400));
  }

  /** Gaia's barycentric position from JPL Horizons, in au. Gaia keeps within 0.003 au of L2. */
  @ParameterizedTest
  @CsvSource({
    "2457157.5, -0.599807, -0.755487, -0.328153",
    "2459857.5,  0.981372,  0.185171,  0.081676"
  })
  void theOrbitIsNearGaias(double julianDate, double x, double y, double z) {
    assertThat(Orbit.position(Tcb.ofJulianDate(julianDate)).minus(new Vec3(x, y, z)).norm())
        .isLessThan(0.003);
  }

  /**
   * ESA's five-year errors over the sky's mean parallax error, as PyGaia tabulates them against
   * ecliptic latitude: the means of its rows with |sin beta| below 0.2, and above 0.8.
   */
  @Test
  void errorsFollowTheEclipticLatitudeAsEsaPredicts(@TempDir Path folder) {
    double[] nearEcliptic = {1.011, 0.754, 1.174, 0.715, 0.540};
    double[] nearPoles = {0.650, 0.677, 0.745, 0.454, 0.472};
    // Formal errors depend on the geometry alone, and are there after the first pass.
    Run run = TinyRuns.quick().run(TinyRuns.SMALL.with(Keys.MAX_ITERATIONS, 1), folder);
    List<SolvedSource> sources = TinyRuns.sources(run);
    double unit = meanError(sources, Astrometry.PARALLAX, 0, 1);
    for (int j = 0; j < Astrometry.PARAMETERS; j++) {
      assertThat(meanError(sources, j, 0, 0.2) / unit)
          .isCloseTo(nearEcliptic[j], withinPercentage(6));
      assertThat(meanError(sources, j, 0.8, 1) / unit).isCloseTo(nearPoles[j], withinPercentage(6));
    }
  }

  private static double meanError(
      List<SolvedSource> sources, int parameter, double from, double to) {
    Vec3 pole = new Vec3(0, -Math.sin(23.4393 * DEG), Math.cos(23.4393 * DEG));
    return sources.stream()
        .filter(
            source -> {
              double sine = Math.abs(source.astrometry().triad().r().dot(pole));
              return sine >= from && sine <= to;
            })
        .mapToDouble(source -> source.formalError(parameter))
        .average()
        .orElseThrow();
  }
}
