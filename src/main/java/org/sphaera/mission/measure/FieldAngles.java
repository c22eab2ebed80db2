package org.sphaera.mission.measure;

import static org.sphaera.astrometry.Units.UAS;

import org.sphaera.astrometry.MovingSource;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.numeric.AngleTable;
import org.sphaera.mission.numeric.Simd;
import org.sphaera.mission.numeric.TimeSegments;
import org.sphaera.mission.numeric.VectorColumns;

/**
 * The measurement model: observed minus computed field angles for one source, and their gradients.
 * One instance serves source after source and allocates nothing per measurement.
 *
 * <p>The residuals are exact. The gradients are taken at the source's reference position and the
 * reference attitude, without aberration. That is right to a few parts in 1e4, keeps the design
 * matrix constant, and gives it an exact null space: the six rotations of the frame.
 */
public final class FieldAngles {
  /** Observed minus computed, uas. */
  public double[] residual = new double[0];

  /** The gradient of the computed angle along the triad's p. */
  public double[] east = residual;

  /** Likewise along q. */
  public double[] north = residual;

  /** Its derivative with respect to the parallax. */
  public double[] parallaxFactor = residual;

  /** Julian years from the reference epoch. */
  public double[] years = residual;

  private final Mission mission;
  private final Sightlines sightlines;
  private final VectorColumns none = new VectorColumns();
  private final ScanGeometry geometry;
  private final ApparentPath path;
  private final TimeSegments pieces = new TimeSegments();

  public FieldAngles(Mission mission) {
    this(mission, Simd.ENABLED);
  }

  FieldAngles(Mission mission, boolean vectors) {
    this.mission = mission;
    sightlines = vectors ? new VectorSightlines() : new Sightlines();
    path = vectors ? new VectorApparentPath() : new ApparentPath();
    geometry = new ScanGeometry(mission.reference(), this, sightlines, pieces);
  }

  private void reserve(int count) {
    if (count > residual.length) {
      residual = new double[2 * count];
      east = residual.clone();
      north = residual.clone();
      parallaxFactor = residual.clone();
      years = residual.clone();
      sightlines.allocate(residual.length);
    }
  }

  /** Fills the columns on the reference attitude, which must cover every measurement. */
  public void compute(MovingSource source, Observations observations) {
    none.reserve(observations.count);
    compute(source, observations, none);
  }

  /**
   * Likewise on the reference attitude turned by a small rotation for each measurement, in rad
   * about the celestial axes.
   */
  public void compute(MovingSource source, Observations observations, VectorColumns rotations) {
    sightlines.rotations = rotations;
    int count = observations.count;
    reserve(count);
    ReferenceAttitude reference = mission.reference();
    pieces.cut(
        observations.time,
        count,
        reference.origin(),
        reference.pieceLength(),
        -1,
        sightlines.phase);
    path.set(mission, source, pieces.cell, pieces.count);
    sightlines.evaluate(reference.coefficients(), path.coefficients, pieces);
    prepare(observations);
    sightlines.project(source.triad(), count);
    compare(observations);
    geometry.moveTo(source.triad(), observations);
    if (mission.planets()) {
      PlanetDeflection.subtract(mission, source, observations, pieces, this);
    }
  }

  /** What else is known of the measurements just computed. */
  public ScanGeometry geometry() {
    return geometry;
  }

  /** The computed AC angle at measurement {@code i}, rad. */
  public double zeta(int i) {
    double tangent = sightlines.up[i] / inPlane(i);
    return Math.abs(tangent) < 1
        ? tangent - acrossScanResidual(tangent, i)
        : StrictMath.atan(tangent);
  }

  /**
   * Leaves in the residual how far each measured azimuth is from the one that it is projected on.
   */
  private void prepare(Observations observations) {
    double[] centres = {mission.focalPlane().azimuth(false), mission.focalPlane().azimuth(true)};
    for (int i = 0; i < observations.count; i++) {
      double azimuth = observations.angle[i] + centres[Detector.field(observations.detector[i])];
      int entry = AngleTable.nearest(azimuth);
      sightlines.cos[i] = AngleTable.cosAt(entry);
      sightlines.sin[i] = AngleTable.sinAt(entry);
      residual[i] = azimuth - AngleTable.angle(entry);
      years[i] = mission.years(observations.time[i]);
    }
  }

  private void compare(Observations observations) {
    double[] parallaxEast = sightlines.path[ApparentPath.PARALLAX_EAST];
    double[] parallaxNorth = sightlines.path[ApparentPath.PARALLAX_NORTH];
    for (int i = 0; i < observations.count; i++) {
      double axisEast = sightlines.axisEast[i];
      double axisNorth = sightlines.axisNorth[i];
      double cosZetaSquared = axisEast * axisEast + axisNorth * axisNorth;
      double towardsEast;
      double towardsNorth;
      if (Detector.acrossScan(observations.detector[i])) {
        residual[i] = acrossScanResidual(observations.angle[i], i) * (1 / UAS);
        double scale = 1 / Math.sqrt(cosZetaSquared);
        towardsEast = axisEast * scale;
        towardsNorth = axisNorth * scale;
      } else {
        double computed = AngleTable.smallAngle(sightlines.sideways[i], sightlines.forward[i]);
        residual[i] = (residual[i] - computed) * (1 / UAS);
        double scale = 1 / cosZetaSquared;
        towardsEast = axisNorth * scale;
        towardsNorth = -axisEast * scale;
      }
      east[i] = towardsEast;
      north[i] = towardsNorth;
      parallaxFactor[i] = towardsEast * parallaxEast[i] + towardsNorth * parallaxNorth[i];
    }
  }

  private double acrossScanResidual(double zeta, int i) {
    int entry = AngleTable.nearest(zeta);
    double cos = AngleTable.cosAt(entry);
    double sin = AngleTable.sinAt(entry);
    double inPlane = inPlane(i);
    double up = sightlines.up[i];
    return (zeta - AngleTable.angle(entry))
        - AngleTable.smallAngle(cos * up - sin * inPlane, cos * inPlane + sin * up);
  }

  private double inPlane(int i) {
    double forward = sightlines.forward[i];
    double sideways = sightlines.sideways[i];
    return Math.sqrt(forward * forward + sideways * sideways);
  }
}
