package org.sphaera.mission.orbit;

import java.util.List;
import java.util.function.Function;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.orbit.KeplerEllipse.Orientation;
import org.sphaera.mission.orbit.KeplerEllipse.Shape;

/**
 * An observer at the Sun-Earth L2 point, and the Sun, relative to the solar system's barycentre.
 *
 * <p>The observer lies 1.01 times as far from the Sun as the Earth-Moon barycentre, and the Sun
 * recoils from the four giant planets. All five move on fixed ellipses, with the J2000 mean
 * elements of Standish's "Keplerian Elements for Approximate Positions of the Major Planets". Gaia
 * itself circled L2, up to 0.003 au from this observer.
 */
public final class Orbit {
  private static final double L2_DISTANCE_RATIO = 1.01;

  private static final KeplerEllipse EARTH_AND_MOON =
      new KeplerEllipse(
          new Shape(1.00000261, 0.01671123),
          new Orientation(0, 0, 102.93768193),
          100.46457166,
          35_999.37244981);

  /** A planet with its mass in solar masses. */
  private record Planet(double mass, KeplerEllipse ellipse) {}

  private static final Planet JUPITER =
      new Planet(
          1 / 1047.3486,
          new KeplerEllipse(
              new Shape(5.20288700, 0.04838624),
              new Orientation(1.30439695, 100.47390909, 14.72847983),
              34.39644051,
              3034.74612775));
  private static final Planet SATURN =
      new Planet(
          1 / 3497.898,
          new KeplerEllipse(
              new Shape(9.53667594, 0.05386179),
              new Orientation(2.48599187, 113.66242448, 92.59887831),
              49.95424423,
              1222.49362201));
  private static final Planet URANUS =
      new Planet(
          1 / 22_902.98,
          new KeplerEllipse(
              new Shape(19.18916464, 0.04725744),
              new Orientation(0.77263783, 74.01692503, 170.95427630),
              313.23810451,
              428.48202785));
  private static final Planet NEPTUNE =
      new Planet(
          1 / 19_412.24,
          new KeplerEllipse(
              new Shape(30.06992276, 0.00859048),
              new Orientation(1.77004347, 131.78422574, 44.96476227),
              -55.12002969,
              218.45945325));

  private static final List<Planet> GIANTS = List.of(JUPITER, SATURN, URANUS, NEPTUNE);
  private static final double TOTAL_MASS =
      1 + JUPITER.mass() + SATURN.mass() + URANUS.mass() + NEPTUNE.mass();

  private Orbit() {}

  /** The observer's barycentric position: ICRS, au. */
  public static Vec3 position(long time) {
    return sun(time).plus(EARTH_AND_MOON.position(time).times(L2_DISTANCE_RATIO));
  }

  /** The same without the Sun's recoil, and so to 0.01 au, at a fifth of the cost. */
  public static Vec3 roughPosition(long time) {
    return EARTH_AND_MOON.position(time).times(L2_DISTANCE_RATIO);
  }

  /** The derivative of {@link #position}, in units of c. */
  public static Vec3 velocity(long time) {
    Vec3 sun = recoil(ellipse -> ellipse.velocity(time));
    return sun.plus(EARTH_AND_MOON.velocity(time).times(L2_DISTANCE_RATIO));
  }

  /** The Sun's barycentric position: ICRS, au. */
  public static Vec3 sun(long time) {
    return recoil(ellipse -> ellipse.position(time));
  }

  /** The Sun's barycentric position or velocity, from the heliocentric ones of the planets. */
  private static Vec3 recoil(Function<KeplerEllipse, Vec3> heliocentric) {
    Vec3 moment = Vec3.ZERO;
    for (Planet planet : GIANTS) {
      moment = moment.plus(heliocentric.apply(planet.ellipse()).times(planet.mass()));
    }
    return moment.times(-1 / TOTAL_MASS);
  }
}
