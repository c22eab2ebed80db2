package org.sphaera.mission.orbit;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;

import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;

/** The fixed ecliptic of J2000, and the nominal Sun that the scanning law follows along it. */
public final class Ecliptic {
  static final long J2000 = Tcb.ofJulianDate(2_451_545.0);

  /** Turns ecliptic axes into ICRS: a rotation about the equinox by the obliquity. */
  public static final Quaternion TO_ICRS =
      Quaternion.ofRotation(new Vec3(84_381.411 * ARCSEC, 0, 0));

  private static final double ECCENTRICITY = 0.01671;
  private static final double ABERRATION = 20.49122 * ARCSEC;

  private Ecliptic() {}

  /**
   * The longitude of the nominal Sun in radians, not reduced to one turn. This short series is part
   * of the law's definition, so a better reference would give a worse attitude.
   */
  public static double solarLongitude(long time) {
    double days = (double) (time - J2000) / Tcb.DAY;
    double anomaly = (357.529 + 0.98560020 * days) * DEG;
    double meanLongitude = (280.4665 + 0.98560903 * days) * DEG - ABERRATION;
    return meanLongitude
        + StrictMath.sin(anomaly)
            * ECCENTRICITY
            * (2 + 2.5 * ECCENTRICITY * StrictMath.cos(anomaly));
  }
}
