package org.sphaera.mission.orbit;

import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;
import static org.sphaera.astrometry.Units.DEG;

import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.numeric.SteadyAngle;

/** Motion about the Sun on a fixed ellipse of small eccentricity, in ICRS axes. */
final class KeplerEllipse {
  private static final double CENTURY_SECONDS = 100.0 * Tcb.YEAR / Tcb.SECOND;

  /** Size in au, and shape. */
  record Shape(double semiMajorAxis, double eccentricity) {}

  /** Inclination, and the longitudes of node and perihelion: degrees, ecliptic of J2000. */
  record Orientation(double inclination, double node, double perihelion) {}

  private final double eccentricity;
  private final Vec3 majorAxis;
  private final Vec3 minorAxis;
  private final double radPerSecond;
  private final SteadyAngle meanAnomaly;

  /** The ellipse with a mean longitude in degrees at J2000, and its rate per Julian century. */
  KeplerEllipse(Shape shape, Orientation angles, double meanLongitude, double degPerCentury) {
    Quaternion toIcrs =
        Ecliptic.TO_ICRS
            .after(Quaternion.ofRotation(new Vec3(0, 0, angles.node() * DEG)))
            .after(Quaternion.ofRotation(new Vec3(angles.inclination() * DEG, 0, 0)))
            .after(
                Quaternion.ofRotation(new Vec3(0, 0, (angles.perihelion() - angles.node()) * DEG)));
    eccentricity = shape.eccentricity();
    double a = shape.semiMajorAxis();
    majorAxis = toIcrs.rotate(new Vec3(a, 0, 0));
    minorAxis = toIcrs.rotate(new Vec3(0, a * Math.sqrt(1 - eccentricity * eccentricity), 0));
    radPerSecond = degPerCentury * DEG / CENTURY_SECONDS;
    meanAnomaly =
        new SteadyAngle(Ecliptic.J2000, (meanLongitude - angles.perihelion()) * DEG, radPerSecond);
  }

  /** Heliocentric, au. */
  Vec3 position(long time) {
    double anomaly = eccentricAnomaly(time);
    return along(StrictMath.cos(anomaly) - eccentricity, StrictMath.sin(anomaly));
  }

  /** Heliocentric, in units of c. */
  Vec3 velocity(long time) {
    double anomaly = eccentricAnomaly(time);
    double cos = StrictMath.cos(anomaly);
    double rate = radPerSecond * AU_LIGHT_SECONDS / (1 - eccentricity * cos);
    return along(-StrictMath.sin(anomaly) * rate, cos * rate);
  }

  private Vec3 along(double major, double minor) {
    return majorAxis.times(major).plus(minorAxis.times(minor));
  }

  /**
   * Solves Kepler's equation E - e sin E = M. Newton's steps from E = M leave errors below e^3 / 2,
   * e^7 / 8 and e^15 / 128, so three reach rounding; a fixed count keeps the result smooth.
   */
  private double eccentricAnomaly(long time) {
    double mean = meanAnomaly.at(time);
    double anomaly = mean;
    for (int step = 0; step < 3; step++) {
      anomaly -=
          (anomaly - mean - eccentricity * StrictMath.sin(anomaly))
              / (1 - eccentricity * StrictMath.cos(anomaly));
    }
    return anomaly;
  }
}
