package org.sphaera.forecast;

import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;
import static org.sphaera.astrometry.Units.DEG;

import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.orbit.Orbit;

/**
 * Gaia's barycentric motion over a span of time, computed once a day and interpolated.
 *
 * <p>It is {@link Orbit} plus Gaia's Lissajous figure about L2, which alone changes a parallax
 * factor by up to 0.0023. The figure's three oscillations are fitted to the JPL Horizons ephemeris.
 */
final class GaiaEphemeris {
  private static final Vec3 ECLIPTIC_POLE =
      new Vec3(0, -StrictMath.sin(23.4393 * DEG), StrictMath.cos(23.4393 * DEG));

  /** The distance in au that light goes in a day. */
  private static final double LIGHT_DAY = 86_400 / AU_LIGHT_SECONDS;

  /** On 2019-07-16 a manoeuvre shifted the vertical phase. The oscillations count days from it. */
  private static final long MANOEUVRE = Tcb.ofJulianDate(2_458_680.5);

  private record Oscillation(double amplitudeAu, double periodDays, double dayOfPeak) {
    double at(double day) {
      return amplitudeAu * StrictMath.cos(2 * Math.PI * (day - dayOfPeak) / periodDays);
    }
  }

  private static final Oscillation OUTWARD = new Oscillation(0.00072, 178.17, -55.0);
  private static final Oscillation FORWARD = new Oscillation(0.00228, 178.17, -99.5);
  private static final Oscillation NORTH_BEFORE = new Oscillation(0.00113, 183.47, -107.9);
  private static final Oscillation NORTH_AFTER = new Oscillation(0.00106, 183.51, -98.3);

  private final long start;
  private final Vec3[] positions;
  private final Vec3[] velocities;

  /** Covers the span and a day on each side. The nodes are midnights, whatever the span. */
  GaiaEphemeris(long from, long to) {
    start = (Math.floorDiv(from, Tcb.DAY) - 1) * Tcb.DAY;
    int days = (int) ((to - start) / Tcb.DAY) + 3;
    positions = new Vec3[days];
    velocities = new Vec3[days];
    for (int day = 0; day < days; day++) {
      long time = start + day * Tcb.DAY;
      Vec3 l2 = Orbit.position(time);
      positions[day] = l2.plus(lissajous(time, l2.unit()));
      velocities[day] = Orbit.velocity(time);
    }
  }

  /** In au. The last term bends the chord between two days back onto the orbit. */
  Vec3 position(long time) {
    int day = day(time);
    double u = fraction(time);
    Vec3 acceleration = velocities[day + 1].minus(velocities[day]).times(LIGHT_DAY);
    return between(positions[day], positions[day + 1], u)
        .minus(acceleration.times(u * (1 - u) / 2));
  }

  /** In units of c. It omits the figure's 150 m/s, which moves a transit by under 2 ms. */
  Vec3 velocity(long time) {
    int day = day(time);
    return between(velocities[day], velocities[day + 1], fraction(time));
  }

  private int day(long time) {
    return (int) ((time - start) / Tcb.DAY);
  }

  private double fraction(long time) {
    return (double) ((time - start) % Tcb.DAY) / Tcb.DAY;
  }

  private static Vec3 between(Vec3 first, Vec3 second, double fraction) {
    return first.plus(second.minus(first).times(fraction));
  }

  private static Vec3 lissajous(long time, Vec3 outward) {
    double day = (double) (time - MANOEUVRE) / Tcb.DAY;
    return outward
        .times(OUTWARD.at(day))
        .plus(ECLIPTIC_POLE.cross(outward).times(FORWARD.at(day)))
        .plus(ECLIPTIC_POLE.times((day < 0 ? NORTH_BEFORE : NORTH_AFTER).at(day)));
  }
}
