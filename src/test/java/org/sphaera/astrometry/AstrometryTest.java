package org.sphaera.astrometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.UAS;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.SharedData;

class AstrometryTest {
  @RepeatedTest(50)
  void aCorrectionCanBeReadBackAnywhereOnTheSky(RepetitionInfo repetition) {
    SplittableRandom random = new SplittableRandom(repetition.getCurrentRepetition());
    double dec =
        repetition.getCurrentRepetition() <= 4
            ? 90 * Math.pow(-1, repetition.getCurrentRepetition())
            : random.nextDouble(-90, 90);
    Astrometry start =
        new Astrometry(
            random.nextDouble(360), dec, random.nextGaussian(), 100 * random.nextGaussian(), 50, 0);
    double[] correction = random.doubles(5, -1e5, 1e5).toArray();
    Astrometry moved = start.corrected(correction, 0);
    assertThat(moved.ra()).isGreaterThanOrEqualTo(0).isLessThan(360);
    assertThat(start.correctionTo(moved)).containsExactly(correction, within(1e-3));
  }

  @Test
  void barnardsStarAcceleratesAsItsRadialVelocitySays() {
    Astrometry star =
        new Astrometry(269.45, 4.69, 547, 0, 10390, Astrometry.radialMotion(-110.5, 547));
    // The perspective acceleration is -2 mu mu_r: 1.285 mas/yr^2.
    assertThat(star.propagated(1).pmdec() - star.pmdec()).isCloseTo(1.285, within(0.002));
    assertThat(star.correctionTo(star.propagated(25).propagated(-25)))
        .containsExactly(new double[5], within(1e-3));
  }

  @Test
  void properDirectionsAgreeWithErfa() throws IOException {
    List<String> lines = Files.readAllLines(SharedData.file("reference/proper_direction_erfa.csv"));
    assertThat(lines).hasSize(61);
    for (String line : lines.subList(1, lines.size())) {
      double[] v = Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
      Astrometry star =
          new Astrometry(
              v[0] / DEG, v[1] / DEG, v[2], v[3], v[4], Astrometry.radialMotion(v[5], v[2]));
      Vec3 observer = new Vec3(v[7], v[8], v[9]);
      Vec3 offset =
          new MovingSource(star)
              .properOffset(
                  v[6],
                  observer,
                  new Vec3(v[10], v[11], v[12]),
                  observer.minus(new Vec3(v[13], v[14], v[15])));
      double error =
          star.triad().r().plus(offset).unit().cross(new Vec3(v[16], v[17], v[18])).norm();
      assertThat(error / UAS).as(line).isLessThan(0.001);
    }
  }

  @Test
  void healpixCellsAreEqualAndNested() {
    SplittableRandom random = new SplittableRandom(1);
    int[] counts = new int[Healpix.cells(2)];
    for (int i = 0; i < 1000 * counts.length; i++) {
      double ra = random.nextDouble(360);
      double dec = Math.asin(random.nextDouble(-1, 1)) / DEG;
      counts[Healpix.cell(2, ra, dec)]++;
      assertThat(Healpix.cell(7, ra, dec) >> 10).isEqualTo(Healpix.cell(2, ra, dec));
    }
    assertThat(Arrays.stream(counts).boxed()).allMatch(count -> Math.abs(count - 1000) < 130);
  }

  /** A Gaia source id holds the level-12 cell of the source above its 35 lowest bits. */
  @ParameterizedTest
  @CsvSource({
    "5542245319386060288, 128.0828739311767, -36.99784020490818",
    "6636090334814214528, 280.0002534562339, -60.00259557514462",
    "2061130375579455744, 305.94225359198, 38.48695065363"
  })
  void healpixCellsAreThoseInGaiaIds(long id, double ra, double dec) {
    assertThat(Healpix.cell(12, ra, dec)).isEqualTo(id >> 35);
  }
}
