package org.sphaera.mission.measure;

import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;
import static org.sphaera.astrometry.Units.SUN_SCHWARZSCHILD_AU;
import static org.sphaera.astrometry.Units.UAS;

import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Observations;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.numeric.TimeSegments;
import org.sphaera.mission.orbit.GiantPlanets;

/**
 * The deflection of light by the giant planets. A body of mass M at the distance d, seen at the
 * angle theta from a source, moves it away by (2 G M / c^2 d) cot(theta / 2). The body is taken
 * where it was when the light passed it, and as a sphere.
 */
final class PlanetDeflection {
  private static final double AU_LIGHT_DAYS = AU_LIGHT_SECONDS / 86_400;

  /**
   * Below this shift, uas, every planet is degrees away, and the shift changes by under 0.01 uas in
   * the hours that a piece of the reference lasts at most. Above it each measurement gets its own.
   */
  private static final double STEADY_UAS = 2;

  /** Likewise for a shift that is taken to change in proportion to time. */
  private static final double LINEAR_UAS = 30;

  private PlanetDeflection() {}

  /** The shift of a unit direction, rad, for an observer at a heliocentric position in au. */
  static Vec3 shift(Vec3 direction, Vec3 fromSun, long time) {
    double day = GiantPlanets.day(time);
    // A vector that a loop carries would be made on the heap.
    double x = 0;
    double y = 0;
    double z = 0;
    for (int planet = 0; planet < GiantPlanets.COUNT; planet++) {
      double ahead = GiantPlanets.position(planet, day).minus(fromSun).dot(direction);
      Vec3 away =
          fromSun.minus(GiantPlanets.position(planet, day - Math.max(0, ahead) * AU_LIGHT_DAYS));
      double distance = away.norm();
      double along = away.dot(direction);
      // A source behind the disc is not seen; the limb's value keeps the shift finite there.
      double radius = GiantPlanets.RADIUS_KM.get(planet) / Units.AU_KM;
      double impact = Math.max(distance * (distance + along), radius * radius / 2);
      Vec3 shift =
          away.minus(direction.times(along))
              .times(GiantPlanets.MASS.get(planet) * SUN_SCHWARZSCHILD_AU / impact);
      x += shift.x();
      y += shift.y();
      z += shift.z();
    }
    return new Vec3(x, y, z);
  }

  /**
   * Takes the deflection out of the residuals; {@code pieces} are the measurements' in the
   * reference.
   */
  static void subtract(
      Mission mission,
      MovingSource source,
      Observations observations,
      TimeSegments pieces,
      FieldAngles angles) {
    for (int n = 0; n < pieces.count; n++) {
      int first = pieces.first[n];
      int last = pieces.first[n + 1] - 1;
      long start = observations.time[first];
      long length = observations.time[last] - start;
      Vec3 atFirst = localUas(mission, source, start);
      double size = atFirst.norm();
      Vec3 change =
          size < STEADY_UAS || length == 0
              ? Vec3.ZERO
              : localUas(mission, source, start + length)
                  .minus(atFirst)
                  .times(1.0 / (double) length);
      for (int i = first; i <= last; i++) {
        if (size < LINEAR_UAS) {
          double since = (double) (observations.time[i] - start);
          angles.residual[i] -=
              angles.east[i] * (atFirst.x() + change.x() * since)
                  + angles.north[i] * (atFirst.y() + change.y() * since);
        } else {
          Vec3 shift = localUas(mission, source, observations.time[i]);
          angles.residual[i] -= angles.east[i] * shift.x() + angles.north[i] * shift.y();
        }
      }
    }
  }

  /** The shift along the source's p and q. */
  private static Vec3 localUas(Mission mission, MovingSource source, long time) {
    ReferenceAttitude reference = mission.reference();
    int piece = reference.piece(time);
    Vec3 fromSun = reference.fromSunAt(piece, reference.phase(time, piece));
    Vec3 direction = source.barycentricDirection(mission.years(time));
    return source.triad().toLocal(shift(direction, fromSun, time)).times(1 / UAS);
  }
}
