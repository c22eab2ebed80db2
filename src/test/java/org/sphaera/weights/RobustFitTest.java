package org.sphaera.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.SharedData;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Tcb;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.table.ReadOptions;

class RobustFitTest {
  private static final double[] TRUTH_MAS = {40, -30, 12, 100, -50};

  /** 900 measurements with errors of 0.1 mas, an extra scatter, and every 20th an outlier. */
  private static EpochAstrometry measure(long seed, double scatterMas) {
    SplittableRandom random = new SplittableRandom(seed);
    int count = 900;
    double[] years = random.doubles(count, -2.5, 2.5).toArray();
    double[] angle = random.doubles(count, 0, 2 * Math.PI).toArray();
    double[] factor = random.doubles(count, -0.7, 0.7).toArray();
    double[] position = new double[count];
    double[] error = new double[count];
    Arrays.fill(error, 0.1);
    Arrays.setAll(
        position,
        i ->
            (TRUTH_MAS[0] + TRUTH_MAS[3] * years[i]) * Math.sin(angle[i])
                + (TRUTH_MAS[1] + TRUTH_MAS[4] * years[i]) * Math.cos(angle[i])
                + TRUTH_MAS[2] * factor[i]
                + Math.hypot(0.1, scatterMas) * random.nextGaussian()
                + (i % 20 == 0 ? 50 : 0));
    return new EpochAstrometry(
        "1",
        Double.NaN,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        IntStream.range(0, years.length)
            .mapToObj(
                i -> {
                  long time = Tcb.ofJulianYear(2017.5 + years[i]);
                  return new EpochAstrometry.Ccd(
                      -1,
                      -1,
                      time,
                      time,
                      position[i],
                      error[i],
                      angle[i],
                      factor[i],
                      Double.NaN,
                      Double.NaN,
                      NamedValues.NONE);
                })
            .toList());
  }

  private static EpochFit fitFile(String name, boolean robust) {
    List<EpochAstrometry> sources = new ArrayList<>();
    EpochReader.read(SharedData.file("gaia-epoch/" + name), ReadOptions.DEFAULT, sources::add);
    return EpochFit.of(
            sources.get(0),
            new SourceModel(2017.5, robust ? EpochWeights.ROBUST : EpochWeights.FORMAL))
        .orElseThrow();
  }

  private static double[] mas(double[] uas) {
    return Arrays.stream(uas).map(value -> value / 1000).toArray();
  }

  @RepeatedTest(10)
  void findsTheOutliersAndTheExcessNoise(RepetitionInfo repetition) {
    EpochFit fit =
        EpochFit.of(
                measure(repetition.getCurrentRepetition(), 0.4),
                new SourceModel(2017.5, EpochWeights.ROBUST))
            .orElseThrow();
    assertThat(fit.quality().badAlongScan()).isBetween(45, 46);
    assertThat(fit.excessNoiseUas()).isCloseTo(400, withinPercentage(15));
    assertThat(fit.significance()).isGreaterThan(100);
    for (int j = 0; j < PARAMETERS; j++) {
      assertThat(fit.correction()[j])
          .isCloseTo(1000 * TRUTH_MAS[j], within(4.5 * Math.sqrt(fit.covariance()[6 * j])));
    }
  }

  @Test
  void theFactorIsSmoothWhereItsPiecesMeet() {
    for (double z : new double[] {2, 3}) {
      double left = Downweighting.factor(Math.pow(z - 1e-6, 2));
      double middle = Downweighting.factor(z * z);
      assertThat(Downweighting.factor(Math.pow(z + 1e-6, 2)) - middle)
          .isCloseTo(middle - left, within(1e-10));
    }
    assertThat(Downweighting.factor(36)).isEqualTo(Math.exp(-2), within(1e-15));
  }

  @Test
  void reproducesGaiaBh3() {
    EpochFit fit = fitFile("epochast.dat", false);
    assertThat(mas(fit.correction()))
        .containsExactly(
            new double[] {1.50624, -0.03341, 0.71520, -30.29679, -148.62246}, within(5e-6));
    assertThat(
            mas(
                IntStream.range(0, 5)
                    .mapToDouble(j -> Math.sqrt(fit.covariance()[6 * j]))
                    .toArray()))
        .containsExactly(new double[] {0.00708, 0.00674, 0.00871, 0.00477, 0.00427}, within(5e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "ecsv", "fits", "xml", "votplain.xml"})
  void reproducesEsasRobustFit(String extension) {
    assertThat(mas(fitFile("EPOCH_ASTROMETRY-Gaia_DR4_INT2_1." + extension, true).correction()))
        .containsExactly(
            new double[] {-0.00148337, -0.00385162, 3.07244857, -9.89371411, 6.01353995},
            within(1e-7));
  }
}
