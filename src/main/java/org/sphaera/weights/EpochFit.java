package org.sphaera.weights;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.EpochAstrometry.Ccd;
import org.sphaera.astrometry.Tcb;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.source.GroupedEquations;
import org.sphaera.kernel.source.SourceBlock;

/**
 * A single-source solution from epoch astrometry, by the solver's own source block and weights.
 * With t the barycentric time from the epoch, psi the scan angle and f the parallax factor, the
 * model is
 *
 * <pre>
 *   w (1 + mu_r t) = (dra* + pmra t) sin psi + (ddec + pmdec t) cos psi + parallax f
 * </pre>
 *
 * <p>The radial motion mu_r is the radial velocity times the parallax, or zero without a velocity.
 *
 * @param correction the position offsets, parallax and proper motion, uas and uas/yr
 * @param covariance their 5 x 5 covariance
 * @param wavenumber the sixth parameter, a correction to the effective wavenumber in 1/um; or 0
 * @param residualUas of each measurement
 */
public record EpochFit(
    double[] correction,
    double[] covariance,
    double wavenumber,
    double excessNoiseUas,
    double significance,
    Quality quality,
    double[] residualUas) {

  /** The archive's prior on the sixth parameter, 1/um. */
  private static final double WAVENUMBER_ERROR = 0.085;

  /** Each round improves mu_r by a factor of a hundred or more, even for Barnard's star. */
  private static final int PERSPECTIVE_ROUNDS = 4;

  /**
   * The fit at a reference epoch in Julian years; empty if the measurements do not determine it.
   */
  public static Optional<EpochFit> of(EpochAstrometry data, double epoch, EpochWeights weights) {
    SourceBlock source = partials(data, epoch);
    Optional<EpochFit> fit = linear(data, source, weights, 0);
    for (int round = 1;
        round < PERSPECTIVE_ROUNDS && !Double.isNaN(data.radialVelocityKmS());
        round++) {
      fit = fit.flatMap(last -> linear(data, source, weights, last.radialMotion(data) * MAS));
    }
    return fit;
  }

  /** The table's own partial derivatives. */
  public static SourceBlock partials(EpochAstrometry data, double epoch) {
    long origin = Tcb.ofJulianYear(epoch);
    return new SourceBlock(
        data.ccds().size(),
        data.column(ccd -> StrictMath.sin(ccd.scanAngle())),
        data.column(ccd -> StrictMath.cos(ccd.scanAngle())),
        data.parallaxFactor(),
        data.column(ccd -> (double) (ccd.barycentricTime() - origin) / Tcb.YEAR));
  }

  /** The archive's excess noise of a source in uas; 0 where the table has none. */
  public static double archiveExcessUas(EpochAstrometry data) {
    return Double.isNaN(data.excessNoiseMas()) ? 0 : data.excessNoiseMas() * UAS_PER_MAS;
  }

  /** In mas/yr; 0 without a radial velocity. */
  public double radialMotion(EpochAstrometry data) {
    return Double.isNaN(data.radialVelocityKmS())
        ? 0
        : Astrometry.radialMotion(data.radialVelocityKmS(), correction[PARALLAX] / UAS_PER_MAS);
  }

  /**
   * Whether the source lacks a radial velocity that would matter: an ordinary one of 30 km/s would
   * bend its path by more than the parallax's error.
   */
  public boolean needsRadialVelocity(EpochAstrometry data) {
    LongSummaryStatistics times = Arrays.stream(data.time()).summaryStatistics();
    double halfSpan = (double) (times.getMax() - times.getMin()) / 2 / Tcb.YEAR;
    double radialMotion = Astrometry.radialMotion(30, correction[PARALLAX] / UAS_PER_MAS) * MAS;
    double bendUas =
        StrictMath.hypot(correction[3], correction[4]) * radialMotion * halfSpan * halfSpan;
    return Double.isNaN(data.radialVelocityKmS())
        && bendUas * bendUas > covariance[(PARAMETERS + 1) * PARALLAX];
  }

  private static Optional<EpochFit> linear(
      EpochAstrometry data, SourceBlock source, EpochWeights weights, double radialMotion) {
    int count = source.count();
    double[] h = data.positionMas();
    Arrays.setAll(h, i -> h[i] * UAS_PER_MAS * (1 + radialMotion * source.years()[i]));
    double[] stated = data.column(ccd -> StrictMath.pow(ccd.errorMas() * UAS_PER_MAS, 2));
    double excess = weights == EpochWeights.ARCHIVE ? archiveExcessUas(data) : 0;
    double[] variance = Arrays.stream(stated).map(own -> own + excess * excess).toArray();
    GroupedEquations equations = GroupedEquations.ungrouped(source, h);
    RobustFit fit = new RobustFit(1e-9, 500);
    if (!(weights == EpochWeights.ROBUST
        ? fit.cold(equations, variance)
        : fit.formal(equations, variance))) {
      return Optional.empty();
    }
    double wavenumber =
        weights == EpochWeights.ARCHIVE ? addColour(data, source, variance, fit) : 0;
    int[] good = IntStream.range(0, count).filter(i -> !fit.outlier(i)).toArray();
    double chi2 =
        Arrays.stream(good).mapToDouble(i -> fit.residual[i] * fit.residual[i] / stated[i]).sum();
    long[] times =
        Arrays.stream(good).mapToLong(i -> data.ccds().get(i).barycentricTime()).sorted().toArray();
    int periods = Quality.visibilityPeriods(times, times.length, i -> true);
    double dof = count - PARAMETERS;
    return Optional.of(
        new EpochFit(
            fit.solution,
            fit.covariance,
            wavenumber,
            Math.max(excess, fit.excessNoise()),
            excess > 0 && dof > 0
                ? Math.max(0, (chi2 - dof) / Math.sqrt(2 * dof))
                : fit.significance(count, variance),
            new Quality(count, 0, count - good.length, 0, chi2, 0, periods, 0, 0),
            Arrays.copyOf(fit.residual, count)));
  }

  /**
   * Extends a five-parameter fit by the sixth, and returns that. Its column c is fitted by the five
   * first, with the solution g and the remainder e. Then the sixth is e'W R / (e'W e + prior), the
   * five move by -g times it, and their covariance gains g g' times its variance.
   */
  private static double addColour(
      EpochAstrometry data, SourceBlock source, double[] variance, RobustFit fit) {
    RobustFit colour = new RobustFit(0, 0);
    colour.formal(
        GroupedEquations.ungrouped(source, data.column(EpochFit::colourPartial)), variance);
    double normal = 1 / (WAVENUMBER_ERROR * WAVENUMBER_ERROR);
    double rightHandSide = 0;
    for (int i = 0; i < source.count(); i++) {
      normal += colour.residual[i] * colour.residual[i] / variance[i];
      rightHandSide += colour.residual[i] * fit.residual[i] / variance[i];
    }
    double wavenumber = rightHandSide / normal;
    for (int i = 0; i < source.count(); i++) {
      fit.residual[i] -= wavenumber * colour.residual[i];
    }
    for (int j = 0; j < PARAMETERS; j++) {
      fit.solution[j] -= wavenumber * colour.solution[j];
      for (int k = 0; k < PARAMETERS; k++) {
        fit.covariance[PARAMETERS * j + k] += colour.solution[j] * colour.solution[k] / normal;
      }
    }
    return wavenumber;
  }

  private static double colourPartial(Ccd ccd) {
    return Double.isNaN(ccd.colourFactor()) ? 0 : -ccd.colourFactor() * UAS_PER_MAS;
  }
}
