package org.sphaera.epoch;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.EpochAstrometry.Ccd;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.Detector;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.Mission;
import org.sphaera.weights.EpochFit;
import org.sphaera.weights.EpochWeights;
import org.sphaera.weights.SourceModel;

/**
 * Turns a source's epoch astrometry into field angles.
 *
 * <p>The source is first fitted by the archive's recipe, with the file's own partial derivatives.
 * That gives its starting values, and takes its colour term out. Each measurement then becomes the
 * field angle computed for those values on the commanded attitude, plus its residual from that fit.
 * So the archive's attitude plays the part of the commanded one, and the difference between the
 * file's partial derivatives and Sphaera's, about 2e-4, scales only the later corrections.
 */
public final class FieldAngleConverter {
  /** The sky mapper's strip. It comes after AF1 to AF9, so that they keep their numbers. */
  public static final int SKY_MAPPER_STRIP = 10;

  private final Mission mission;
  private final double epoch;
  private final FieldAngles angles;

  /**
   * A source with its measurements.
   *
   * @param needsRadialVelocity see {@link EpochFit#needsRadialVelocity}
   */
  public record Converted(Source source, Observations observations, boolean needsRadialVelocity) {}

  /** A converter for one thread, to a reference epoch in Julian years. */
  public FieldAngleConverter(Mission mission, double epoch) {
    this.mission = mission;
    this.epoch = epoch;
    angles = new FieldAngles(mission);
  }

  /** Converts a source whose measurements are in order of time. */
  public Converted convert(EpochAstrometry data) {
    Optional<EpochFit> fit = EpochFit.of(data, new SourceModel(epoch, EpochWeights.ARCHIVE));
    Astrometry place = new Astrometry(data.ra(), data.dec(), 0, 0, 0, 0);
    Astrometry start =
        fit.map(f -> place.corrected(f.correction(), 0).withRadialMotion(f.radialMotion(data)))
            .orElse(place);
    double excess = EpochFit.archiveExcessUas(data);
    double[] residual =
        fit.map(EpochFit::residualUas)
            .orElseGet(() -> data.column(ccd -> ccd.positionMas() * UAS_PER_MAS));
    Observations observations = computed(data, new MovingSource(start));
    for (int i = 0; i < residual.length; i++) {
      // A field angle runs along the scan circle, where an arc is longer by 1 / cos(zeta).
      residual[i] *= Math.sqrt(angles.east[i] * angles.east[i] + angles.north[i] * angles.north[i]);
    }
    if (fit.isPresent()) {
      removeFit(observations, excess, residual);
    }
    for (int i = 0; i < residual.length; i++) {
      observations.angle[i] += (residual[i] - angles.residual[i]) * UAS;
    }
    Map<String, double[]> columns = data.columns();
    double[] colours =
        Objects.requireNonNullElse(columns.remove(NamedValues.NU_EFF), new double[0]);
    double colour = Arrays.stream(colours).filter(Double::isFinite).findFirst().orElse(Double.NaN);
    columns.forEach(
        (name, values) -> System.arraycopy(values, 0, observations.column(name), 0, values.length));
    Source source =
        new Source(
            data.id(),
            start,
            data.magnitude(),
            null,
            null,
            false,
            false,
            data.radialVelocityKmS(),
            new Source.SingleFit(start, excess),
            NamedValues.NONE.with(NamedValues.NU_EFF, colour));
    return new Converted(
        source, observations, fit.filter(f -> f.needsRadialVelocity(data)).isPresent());
  }

  /**
   * Measurements with the computed angles, nearly; {@link #angles} is left with what is lacking.
   */
  Observations computed(EpochAstrometry data, MovingSource star) {
    Observations observations = new Observations();
    observations.resize(data.ccds().size());
    observations.resize(0);
    for (Ccd ccd : data.ccds()) {
      short detector = Detector.of(TransitId.following(ccd.transitId()), 1, 1, false);
      observations.add(ccd.time(), 0, (float) (ccd.errorMas() * UAS_PER_MAS), detector);
    }
    angles.compute(star, observations);
    FocalPlane plane = mission.focalPlane();
    observations.zeta = new float[observations.count];
    double offset = 0;
    for (int i = 0; i < observations.count; i++) {
      Ccd ccd = data.ccds().get(i);
      boolean following = TransitId.following(ccd.transitId());
      double centre = plane.azimuth(following);
      observations.angle[i] =
          Math.IEEEremainder(centre - angles.residual[i] * UAS, 2 * Math.PI) - centre;
      // The table's zeta tells how far this transit's attitude was from the commanded one.
      double zeta = angles.zeta(i);
      if (i == 0 || ccd.transitId() != data.ccds().get(i - 1).transitId()) {
        offset = Double.isNaN(ccd.zeta()) ? 0 : ccd.zeta() - zeta;
      }
      int row = TransitId.row(ccd.transitId());
      row = row > 0 ? row : plane.nearestRow(following, zeta + offset);
      observations.zeta[i] = (float) plane.nearestOnRow(following, row, zeta + offset);
      observations.detector[i] =
          Detector.of(following, row, ccd.strip() == 0 ? SKY_MAPPER_STRIP : ccd.strip(), false);
    }
    angles.compute(star, observations);
    return observations;
  }

  /**
   * Takes out of the residuals what Sphaera's own partial derivatives would fit. That is a few
   * parts in 1e4 of the errors; with it gone, a fixed attitude gives the archive's solution
   * exactly.
   */
  private void removeFit(Observations observations, double excessUas, double[] residual) {
    SourceBlock source =
        new SourceBlock(
            observations.count, angles.east, angles.north, angles.parallaxFactor, angles.years);
    double[] weight = new double[observations.count];
    Arrays.setAll(
        weight, i -> 1 / (StrictMath.pow(observations.errorUas[i], 2) + excessUas * excessUas));
    double[] covariance = new double[SourceBlock.MATRIX];
    if (source.invert(weight, covariance, 0)) {
      double[] rightHandSide = new double[PARAMETERS];
      double[] update = new double[PARAMETERS];
      source.rightHandSide(weight, residual, rightHandSide);
      SourceBlock.solve(covariance, 0, rightHandSide, update);
      source.subtract(residual, update, residual);
    }
  }
}
