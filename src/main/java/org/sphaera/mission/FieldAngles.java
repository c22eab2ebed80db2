package org.sphaera.mission;

import static org.sphaera.astrometry.Units.UAS;

import org.sphaera.astrometry.MovingSource;

/**
 * The measurement model: observed minus computed field angles for one source, and their gradients.
 * One instance serves source after source and allocates nothing per measurement.
 *
 * <p>The residuals are exact. The gradients are taken at the source's reference position and the
 * reference attitude, without aberration. That is right to a few parts in 1e4, keeps the design
 * matrix constant, and gives it an exact null space: the six rotations of the frame.
 */
public final class FieldAngles {
  private static final boolean VECTORISED =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
          && VectorSightlines.supported();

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
  private final ApparentPath path = new ApparentPath();

  public FieldAngles(Mission mission) {
    this(mission, VECTORISED ? new VectorSightlines() : new Sightlines());
  }

  FieldAngles(Mission mission, Sightlines sightlines) {
    this.mission = mission;
    this.sightlines = sightlines;
  }

  /** Whether the Vector API is in use; it needs {@code --add-modules jdk.incubator.vector}. */
  public static boolean vectorised() {
    return VECTORISED;
  }

  /** Makes room for so many measurements. A new capacity starts without attitude correction. */
  public void reserve(int count) {
    if (count > residual.length) {
      residual = new double[2 * count];
      east = residual.clone();
      north = residual.clone();
      parallaxFactor = residual.clone();
      years = residual.clone();
      sightlines.allocate(residual.length);
    }
  }

  /** Sets the attitude correction at measurement {@code i}: celestial axes, uas. */
  public void turn(int i, double x, double y, double z) {
    sightlines.turn[0][i] = x * UAS;
    sightlines.turn[1][i] = y * UAS;
    sightlines.turn[2][i] = z * UAS;
  }

  /** Fills the columns. The ephemeris must cover every measurement. */
  public void compute(MovingSource source, Observations observations) {
    reserve(observations.count);
    Ephemeris ephemeris = mission.ephemeris();
    int from = 0;
    while (from < observations.count) {
      int piece = ephemeris.piece(observations.time[from]);
      int to = prepare(observations, piece, from);
      path.set(mission, source, piece);
      for (int i = 0; i < 4; i++) {
        int at = piece * Ephemeris.STRIDE + i;
        sightlines.octic(ephemeris.coefficients(), at, sightlines.quaternion[i], from, to);
      }
      for (int i = 0; i < ApparentPath.COLUMNS; i++) {
        sightlines.parabola(path.coefficients, 3 * i, sightlines.path[i], from, to);
      }
      from = to;
    }
    sightlines.project(source.triad(), observations.count);
    compare(observations);
  }

  /** The computed AC angle at measurement {@code i}, rad. */
  public double zeta(int i) {
    double tangent = sightlines.up[i] / inPlane(i);
    return Math.abs(tangent) < 1
        ? tangent - acrossScanResidual(tangent, i)
        : StrictMath.atan(tangent);
  }

  /** Sets up the measurements that lie in the piece, and returns the first that does not. */
  private int prepare(Observations observations, int piece, int from) {
    Ephemeris ephemeris = mission.ephemeris();
    long middle = ephemeris.middle(piece);
    long half = ephemeris.pieceLength() / 2;
    double perHalf = 1.0 / (double) half;
    int i = from;
    for (; i < observations.count; i++) {
      long elapsed = observations.time[i] - middle;
      if (elapsed >= half || elapsed < -half) {
        break;
      }
      int detector = observations.detector[i];
      double azimuth =
          observations.angle[i] + mission.focalPlane().azimuth(Detector.following(detector));
      int entry = AngleTable.nearest(azimuth);
      sightlines.phase[i] = (double) elapsed * perHalf;
      sightlines.cos[i] = AngleTable.cosAt(entry);
      sightlines.sin[i] = AngleTable.sinAt(entry);
      residual[i] = azimuth - AngleTable.angle(entry);
      years[i] = mission.years(observations.time[i]);
    }
    return i;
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
