package org.sphaera.forecast;

import static org.sphaera.astrometry.Units.MAS;

import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;

/**
 * A star's path on the sky, to the 0.01 arcsec that a forecast needs.
 *
 * @param position the barycentric direction at the epoch
 * @param motion the space velocity over the distance, rad/yr
 * @param epoch Julian year
 * @param parallax rad
 */
record Track(Vec3 position, Vec3 motion, double epoch, double parallax) {

  /** A star without an epoch is taken to be at that of Gaia DR3. */
  private static final double DEFAULT_EPOCH = 2016;

  static Track of(Star star) {
    Astrometry a = star.astrometry();
    Triad triad = a.triad();
    Vec3 motion = new Vec3(orZero(a.pmra()), orZero(a.pmdec()), orZero(a.radialMotion()));
    return new Track(
        triad.r(),
        triad.toCelestial(motion).times(MAS),
        Double.isNaN(star.epoch()) ? DEFAULT_EPOCH : star.epoch(),
        orZero(a.parallax()) * MAS);
  }

  /** The direction from the barycentre. */
  Vec3 barycentric(long time) {
    return place(time).unit();
  }

  /** The direction from Gaia, with parallax and first-order aberration (good to 1 mas). */
  Vec3 apparent(long time, GaiaEphemeris gaia) {
    Vec3 geometric = place(time).minus(gaia.position(time).times(parallax)).unit();
    return geometric.plus(gaia.velocity(time)).unit();
  }

  private Vec3 place(long time) {
    return position.plus(motion.times(Tcb.julianYear(time) - epoch));
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
