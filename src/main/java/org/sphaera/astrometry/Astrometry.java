package org.sphaera.astrometry;

import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.UAS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.List;
import org.sphaera.api.Api;

/**
 * The astrometric parameters of a source at some epoch, in the Gaia archive's units.
 *
 * <p>A <em>correction</em> to them is five numbers in uas and uas/yr: the offsets along the triad's
 * p and q, the parallax, and the proper motions along p and q. Positions never move by dividing by
 * cos(dec), so the poles are ordinary points.
 *
 * @param ra right ascension, deg
 * @param dec declination, deg
 * @param parallax mas; may be negative
 * @param pmra proper motion in right ascension times cos(dec), mas/yr
 * @param pmdec mas/yr
 * @param radialMotion radial velocity times parallax over the au, mas/yr; never solved for
 */
@Api
public record Astrometry(
    double ra, double dec, double parallax, double pmra, double pmdec, double radialMotion) {

  /** The number of parameters that are solved. */
  public static final int PARAMETERS = 5;

  /** The place of the parallax in a correction. */
  public static final int PARALLAX = 2;

  /** The archive's names of the parameters, in the order of a correction. */
  public static final List<String> NAMES = List.of("ra", "dec", "parallax", "pmra", "pmdec");

  /** The radial motion in mas/yr of a source with the given radial velocity. */
  public static double radialMotion(double radialVelocityKmS, double parallaxMas) {
    return radialVelocityKmS * parallaxMas * ((double) Tcb.YEAR / Tcb.SECOND) / Units.AU_KM;
  }

  /** These parameters with another radial motion, mas/yr. */
  public Astrometry withRadialMotion(double motion) {
    return new Astrometry(ra, dec, parallax, pmra, pmdec, motion);
  }

  public Triad triad() {
    return Triad.at(ra * DEG, dec * DEG);
  }

  /** These parameters with the correction at {@code correction[offset]} applied. */
  public Astrometry corrected(double[] correction, int offset) {
    Triad triad = triad();
    Vec3 position = new Vec3(correction[offset] * UAS, correction[offset + 1] * UAS, 1);
    Vec3 motion =
        new Vec3(
            pmra + correction[offset + 3] / UAS_PER_MAS,
            pmdec + correction[offset + 4] / UAS_PER_MAS,
            0);
    return at(
        triad.toCelestial(position),
        parallax + correction[offset + PARALLAX] / UAS_PER_MAS,
        triad.toCelestial(motion),
        radialMotion);
  }

  /** The correction that turns these parameters into {@code other}. */
  public double[] correctionTo(Astrometry other) {
    Triad triad = triad();
    Triad target = other.triad();
    Vec3 offset = triad.toLocal(target.r().minus(triad.r()));
    Vec3 motion = triad.toLocal(target.toCelestial(new Vec3(other.pmra, other.pmdec, 0)));
    return new double[] {
      offset.x() / (1 + offset.z()) / UAS,
      offset.y() / (1 + offset.z()) / UAS,
      (other.parallax - parallax) * UAS_PER_MAS,
      (motion.x() - pmra) * UAS_PER_MAS,
      (motion.y() - pmdec) * UAS_PER_MAS
    };
  }

  /** The parameters after so many Julian years of uniform motion through space. */
  public Astrometry propagated(double years) {
    if (years == 0) {
      return this;
    }
    Triad triad = triad();
    Vec3 velocity = triad.toCelestial(new Vec3(pmra, pmdec, radialMotion));
    Vec3 position = triad.r().plus(velocity.times(years * MAS));
    double nearness = 1 / position.norm();
    Vec3 motion = velocity.times(nearness);
    return at(position, parallax * nearness, motion, motion.dot(position) * nearness);
  }

  /** The parameters of a source in any direction, with its proper motion as a celestial vector. */
  public static Astrometry at(Vec3 direction, double parallax, Vec3 motion, double radialMotion) {
    double ra = StrictMath.atan2(direction.y(), direction.x()) / DEG;
    ra = ra < 0 ? (ra + 360) % 360 : ra;
    double dec =
        StrictMath.atan2(direction.z(), StrictMath.hypot(direction.x(), direction.y())) / DEG;
    Vec3 local = Triad.at(ra * DEG, dec * DEG).toLocal(motion);
    return new Astrometry(ra, dec, parallax, local.x(), local.y(), radialMotion);
  }
}
