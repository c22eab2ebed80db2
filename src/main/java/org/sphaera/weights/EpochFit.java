package org.sphaera.weights;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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
 * An acceleration a and a jerk j add a t^2 / 2 and j t^3 / 6 in each direction.
 *
 * @param correction the position offsets, parallax and proper motion, uas and uas/yr
 * @param covariance their 5 x 5 covariance
 * @param terms the acceleration east and north, and then the jerk, as far as they were fitted; uas
 *     and years
 * @param termErrors their standard errors
 * @param transitNoiseUas that a transit's CCDs share; NaN unless it was fitted
 * @param colourShift the sixth parameter, 1/um; 0 unless it was fitted
 * @param residualUas of each measurement
 * @param factor its down-weighting factor
 * @param weight its whole weight, 1 / uas^2
 */
public record EpochFit(
    double[] correction,
    double[] covariance,
    double[] terms,
    double[] termErrors,
    double excessNoiseUas,
    double significance,
    double transitNoiseUas,
    double colourShift,
    Quality quality,
    double[] residualUas,
    double[] factor,
    double[] weight) {

  /** The archive's prior on the sixth parameter, 1/um. */
  private static final double WAVENUMBER_ERROR = 0.085;

  /** A transit's CCDs are passed within a minute. */
  private static final long TRANSIT = 120 * Tcb.SECOND;

  /** Each round improves mu_r by a factor of a hundred or more, even for Barnard's star. */
  private static final int PERSPECTIVE_ROUNDS = 4;

  /**
   * The fit; empty if the measurements do not determine it. {@link Motion#AUTO} counts as linear
   * here.
   */
  public static Optional<EpochFit> of(EpochAstrometry data, SourceModel model) {
    return of(data, model, null);
  }

  /** Likewise with a periodic motion, whose terms are fitted anew. */
  public static Optional<EpochFit> of(
      EpochAstrometry data, SourceModel model, @Nullable Periodic periodic) {
    SourceBlock source = partials(data, model.epoch());
    Optional<EpochFit> fit = linear(data, source, model, periodic, 0);
    for (int round = 1;
        round < PERSPECTIVE_ROUNDS && !Double.isNaN(data.radialVelocityKmS());
        round++) {
      fit =
          fit.flatMap(last -> linear(data, source, model, periodic, last.radialMotion(data) * MAS));
    }
    return fit;
  }

  /**
   * The root of the good measurements' chi-square over its degrees of freedom: near 1 for a single
   * star.
   */
  public static double unitWeightError(Quality quality) {
    int dof = quality.alongScan() - quality.badAlongScan() - PARAMETERS;
    return dof > 0 ? Math.sqrt(quality.chi2AlongScan() / dof) : Double.NaN;
  }

  /** The columns of a motion's terms. */
  static List<double[]> columns(SourceBlock source, Motion motion) {
    List<double[]> columns = new ArrayList<>();
    for (int term = 0;
        term < (motion == Motion.JERK ? 4 : motion == Motion.ACCELERATION ? 2 : 0);
        term++) {
      double[] column = (term % 2 == 0 ? source.east() : source.north()).clone();
      for (int i = 0; i < source.count(); i++) {
        double t = source.years()[i];
        column[i] *= term < 2 ? t * t / 2 : t * t * t / 6;
      }
      columns.add(column);
    }
    return columns;
  }

  /** The table's own partial derivatives. */
  public static SourceBlock partials(EpochAstrometry data, double epoch) {
    long origin = Tcb.ofJulianYear(epoch);
    double[] angles = data.scanAngle();
    double[] east = new double[angles.length];
    double[] north = new double[angles.length];
    for (int i = 0; i < angles.length; i++) {
      boolean same = i > 0 && angles[i] == angles[i - 1];
      east[i] = same ? east[i - 1] : StrictMath.sin(angles[i]);
      north[i] = same ? north[i - 1] : StrictMath.cos(angles[i]);
    }
    return new SourceBlock(
        angles.length,
        east,
        north,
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
      EpochAstrometry data,
      SourceBlock source,
      SourceModel model,
      @Nullable Periodic periodic,
      double radialMotion) {
    EpochWeights weights = model.weights();
    int count = source.count();
    double[] h = data.positionMas();
    Arrays.setAll(h, i -> h[i] * UAS_PER_MAS * (1 + radialMotion * source.years()[i]));
    double[] stated =
        data.column(ccd -> ccd.errorMas() * UAS_PER_MAS * (ccd.errorMas() * UAS_PER_MAS));
    double excess = weights == EpochWeights.ARCHIVE ? archiveExcessUas(data) : 0;
    double[] variance = Arrays.stream(stated).map(own -> own + excess * excess).toArray();
    GroupedEquations equations = GroupedEquations.ungrouped(source, h);
    RobustFit fit = new RobustFit(1e-9, 500);
    List<double[]> columns = columns(source, model.motion());
    int terms = columns.size();
    if (periodic != null) {
      columns.addAll(periodic.columns(source));
    }
    int free = columns.size();
    if (model.hasSixthParameter()
        && (weights == EpochWeights.ARCHIVE
            || data.ccds().stream().anyMatch(ccd -> colourPartial(ccd) != 0))) {
      columns.add(data.column(EpochFit::colourPartial));
    }
    fit.terms =
        new FurtherTerms(
            columns,
            IntStream.range(0, columns.size())
                .mapToDouble(k -> k < free ? 0 : 1 / (WAVENUMBER_ERROR * WAVENUMBER_ERROR))
                .toArray());
    boolean robust = weights == EpochWeights.ROBUST || weights == EpochWeights.TRANSIT;
    if (!(robust ? fit.cold(equations, variance) : fit.formal(equations, variance))) {
      return Optional.empty();
    }

    int[] good = IntStream.range(0, count).filter(i -> !fit.outlier(i)).toArray();
    double chi2 =
        Arrays.stream(good).mapToDouble(i -> fit.residual[i] * fit.residual[i] / stated[i]).sum();
    long[] times =
        Arrays.stream(good).mapToLong(i -> data.ccds().get(i).barycentricTime()).sorted().toArray();
    int periods = Quality.visibilityPeriods(times, times.length, i -> true);
    double dof = count - PARAMETERS - free;
    double significance =
        excess > 0 && dof > 0
            ? Math.max(0, (chi2 - dof) / Math.sqrt(2 * dof))
            : fit.significance(count, variance);
    // So far the CCDs were independent, and the archive's columns keep that meaning.
    double shared =
        weights == EpochWeights.TRANSIT ? fit.shareNoise(equations, transits(data)) : Double.NaN;
    // The model's motion lies along the file's own axes. Where the star is, at x from their origin,
    // its radial motion has the part mu_r x along those, which is no proper motion.
    fit.solution[3] -= radialMotion * fit.solution[0];
    fit.solution[4] -= radialMotion * fit.solution[1];
    return Optional.of(
        new EpochFit(
            fit.solution,
            fit.covariance,
            Arrays.copyOf(fit.terms.values, terms),
            IntStream.range(0, terms)
                .mapToDouble(k -> Math.sqrt(fit.terms.covariance.get(k, k)))
                .toArray(),
            Math.max(excess, fit.excessNoise()),
            significance,
            shared,
            columns.size() > free ? fit.terms.values[free] : 0,
            new Quality(count, 0, count - good.length, 0, chi2, 0, periods, 0, 0, Double.NaN),
            Arrays.copyOf(fit.residual, count),
            Arrays.copyOf(fit.factor, count),
            IntStream.range(0, count).mapToDouble(fit::weight).toArray()));
  }

  private static double colourPartial(Ccd ccd) {
    return Double.isNaN(ccd.colourFactor()) ? 0 : -ccd.colourFactor() * UAS_PER_MAS;
  }

  /** The number of each measurement's transit. */
  static int[] transits(EpochAstrometry data) {
    return TransitNoise.transits(data.time(), TRANSIT);
  }
}
