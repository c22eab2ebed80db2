package org.sphaera.effects;

import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.AngleTable;
import org.sphaera.mission.Detector;
import org.sphaera.mission.FieldAngles;
import org.sphaera.mission.Mission;
import org.sphaera.mission.Observations;
import org.sphaera.mission.ReferenceAttitude;

/** The circumstances of one measurement. The instance moves on after the call that received it. */
public final class Measurement {
  private final Mission mission;
  private final Observations observations;
  private final FieldAngles angles;
  private final Triad triad;
  private int index;
  private double zeta;
  private Vec3 fromSun = Vec3.ZERO;

  Measurement(Mission mission, Observations observations, FieldAngles angles, Triad triad) {
    this.mission = mission;
    this.observations = observations;
    this.angles = angles;
    this.triad = triad;
  }

  void moveTo(int i) {
    index = i;
    zeta = angles.zeta(i);
    ReferenceAttitude reference = mission.reference();
    int piece = reference.piece(time());
    fromSun = triad.toLocal(reference.fromSunAt(piece, reference.phase(time(), piece)));
  }

  public long time() {
    return observations.time[index];
  }

  public boolean acrossScan() {
    return Detector.acrossScan(observations.detector[index]);
  }

  public boolean following() {
    return Detector.following(observations.detector[index]);
  }

  /** Counted from 1. */
  public int row() {
    return Detector.row(observations.detector[index]);
  }

  /** Counted from 1. */
  public int strip() {
    return Detector.strip(observations.detector[index]);
  }

  /** The AC position on the CCD, from -1 at one edge to 1 at the other. */
  public double onCcd() {
    return mission
        .focalPlane()
        .onCcd(following(), row(), observations.zeta.length > 0 ? observations.zeta[index] : zeta);
  }

  /** The observer's position relative to the Sun, au, along the source's p, q and r. */
  public Vec3 fromSun() {
    return fromSun;
  }

  /** The change of the measured angle when the source is displaced along its p and q. */
  public double project(double east, double north) {
    return angles.east[index] * east + angles.north[index] * north;
  }

  /**
   * The cosine and sine of the spin phase Omega, as x and y, at an AL measurement. The Sun lies at
   * azimuth -Omega about the spin axis.
   */
  public Vec3 spinPhase() {
    // The Sun's components along the scan and towards the source, both over cos(zeta).
    double east = angles.east[index];
    double north = angles.north[index];
    double ahead = -(east * fromSun.x() + north * fromSun.y());
    double outward =
        AngleTable.sin(zeta) * (east * fromSun.y() - north * fromSun.x()) - fromSun.z();
    double azimuth = observations.angle[index] + mission.focalPlane().azimuth(following());
    double cos = AngleTable.cos(azimuth);
    double sin = AngleTable.sin(azimuth);
    return new Vec3(outward * cos - ahead * sin, -(outward * sin + ahead * cos), 0).unit();
  }
}
