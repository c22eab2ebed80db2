package org.sphaera.mission.scan;

import static org.sphaera.astrometry.Units.DEG;

import java.util.List;
import java.util.Locale;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.numeric.SteadyAngle;
import org.sphaera.mission.orbit.Ecliptic;

/**
 * Uniform revolving scanning: the satellite spins at a constant inertial rate about an axis that
 * loops round the Sun at the solar aspect angle xi.
 *
 * <p>With the Sun's longitude L, the revolving phase nu and the spin phase Omega, the attitude in
 * ecliptic axes is Rz(L) Rx(nu - 90 deg) Ry(90 deg - xi) Rz(Omega). Nothing is integrated along the
 * mission (see {@link Precession}), so any instant costs the same and always gives the same bits.
 */
public final class NominalScanningLaw implements ScanningLaw {

  /** The phases nu and Omega, in radians, at one instant. */
  record Anchor(long time, double revolvingPhase, double spinPhase) {

    static Anchor ofDegrees(double julianDate, double revolvingPhase, double spinPhase) {
      return new Anchor(Tcb.ofJulianDate(julianDate), revolvingPhase * DEG, spinPhase * DEG);
    }
  }

  /** How the spin axis revolves; the sign multiplies the square root in dnu/dL. */
  enum Sense {
    FORWARD(1),
    REVERSED(-1),
    /** The axis keeps its place relative to the Sun, as in scanning the ecliptic poles. */
    HELD(0);

    private final int sign;

    Sense(int sign) {
      this.sign = sign;
    }
  }

  /** The phases published for Gaia's first years. */
  static final Anchor PUBLISHED = Anchor.ofDegrees(2_456_536.5, 52.66, 339.0);

  private final Precession precession;
  private final int sign;
  private final Quaternion tilt;
  private final SteadyAngle halfSpin;
  private final double anchorPhase;

  /** The solar longitude at which the loops start, and their state at the anchor. */
  private final double loopOrigin;

  private final Precession.State atAnchor;

  NominalScanningLaw(
      double solarAspect, Precession precession, Sense sense, double spinRate, Anchor anchor) {
    if (!(spinRate > 0 && Double.isFinite(spinRate))) {
      throw new BadInputException(
          "the spin rate is " + spinRate + " rad/s: use a positive one (Gaia's is 60 arcsec/s)");
    }
    this.precession = precession;
    sign = sense.sign;
    tilt = Quaternion.ofRotation(new Vec3(0, Math.PI / 2 - solarAspect, 0));
    // A quaternion holds half angles; reducing Omega itself would flip its sign at every turn.
    halfSpin = new SteadyAngle(anchor.time(), anchor.spinPhase() / 2, spinRate / 2);
    anchorPhase = anchor.revolvingPhase();
    // Reversed precession is the mirror image of forward: -nu and -D obey the same equations.
    double travel = precession.solarTravelTo(sign * anchorPhase);
    loopOrigin = Ecliptic.solarLongitude(anchor.time()) - travel;
    atAnchor = precession.at(travel);
  }

  /**
   * The law with the given rates, and with Gaia's published phases on 2013-09-01.
   *
   * @param loopsPerYear loops of the spin axis while the Sun goes once round the ecliptic
   * @param spinRadPerSecond the inertial rate about the spin axis
   * @throws BadInputException if no such law exists
   */
  public static NominalScanningLaw of(
      double solarAspectRad, double loopsPerYear, double spinRadPerSecond) {
    if (!(solarAspectRad > 0 && solarAspectRad <= Math.PI / 2)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the solar aspect angle is %.4g deg: use one above 0 and up to 90 deg (Gaia's is 45)",
              solarAspectRad / DEG));
    }
    Precession precession =
        new Precession(solarAspectRad, Precession.speedFor(solarAspectRad, loopsPerYear));
    return new NominalScanningLaw(
        solarAspectRad, precession, Sense.FORWARD, spinRadPerSecond, PUBLISHED);
  }

  @Override
  public Quaternion attitude(long time) {
    double longitude = Ecliptic.solarLongitude(time);
    Precession.State now = precession.at(longitude - loopOrigin);
    double phase = anchorPhase + sign * (now.revolvingPhase() - atAnchor.revolvingPhase());
    double lag = sign * (now.spinLag() - atAnchor.spinLag());
    return Ecliptic.TO_ICRS
        .after(aboutZ(longitude))
        .after(aboutX(phase - Math.PI / 2))
        .after(tilt)
        .after(aboutZ(2 * halfSpin.at(time) - lag));
  }

  @Override
  public List<Long> switches() {
    return List.of();
  }

  private static Quaternion aboutX(double angle) {
    return new Quaternion(StrictMath.sin(angle / 2), 0, 0, StrictMath.cos(angle / 2));
  }

  private static Quaternion aboutZ(double angle) {
    return new Quaternion(0, 0, StrictMath.sin(angle / 2), StrictMath.cos(angle / 2));
  }
}
