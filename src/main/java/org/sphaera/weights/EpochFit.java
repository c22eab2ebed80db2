package org.sphaera.weights;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Tcb;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.source.SourceBlock;

/**
 * A single-source solution from epoch astrometry, by the solver's own source block and weights.
 *
 * @param correction the position offsets, parallax and proper motion, uas and uas/yr
 * @param covariance their 5 x 5 covariance
 */
public record EpochFit(
    double[] correction,
    double[] covariance,
    double excessNoiseUas,
    double significance,
    Quality quality) {

  /**
   * The fit at a reference epoch in Julian years; empty if the measurements do not determine it.
   */
  public static Optional<EpochFit> of(EpochAstrometry data, double epoch, boolean robust) {
    int count = data.time().length;
    long origin = Tcb.ofJulianYear(epoch);
    SourceBlock source =
        new SourceBlock(
            count,
            Arrays.stream(data.scanAngle()).map(Math::sin).toArray(),
            Arrays.stream(data.scanAngle()).map(Math::cos).toArray(),
            data.parallaxFactor(),
            Arrays.stream(data.time())
                .mapToDouble(t -> (double) (t - origin) / Tcb.YEAR)
                .toArray());
    double[] h = Arrays.stream(data.positionMas()).map(w -> w * UAS_PER_MAS).toArray();
    double[] variance =
        Arrays.stream(data.errorMas()).map(e -> Math.pow(e * UAS_PER_MAS, 2)).toArray();
    RobustFit fit = new RobustFit(1e-9, 500);
    if (!(robust ? fit.cold(source, h, variance) : fit.formal(source, h, variance))) {
      return Optional.empty();
    }
    int[] good = IntStream.range(0, count).filter(i -> !fit.outlier(i)).toArray();
    double chi2 =
        Arrays.stream(good).mapToDouble(i -> fit.residual[i] * fit.residual[i] / variance[i]).sum();
    long[] times = Arrays.stream(good).mapToLong(i -> data.time()[i]).sorted().toArray();
    int periods = Quality.visibilityPeriods(times, times.length, i -> true);
    return Optional.of(
        new EpochFit(
            fit.solution,
            fit.covariance,
            fit.excessNoise(),
            fit.significance(count, variance),
            new Quality(count, 0, count - good.length, 0, chi2, 0, periods, 0, 0)));
  }
}
