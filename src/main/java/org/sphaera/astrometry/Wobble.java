package org.sphaera.astrometry;

import org.jspecify.annotations.Nullable;

/**
 * How a star's photocentre departs from a straight path: by an orbit, and by a t^2 / 2 + j t^3 / 6.
 *
 * @param epoch the Julian year from which t counts
 * @param acceleration a, east and north, in mas/yr^2
 * @param jerk j, in mas/yr^3
 */
public record Wobble(@Nullable KeplerOrbit orbit, double epoch, Vec3 acceleration, Vec3 jerk) {
  /** The offset east and north in mas, in a Julian year. */
  public Vec3 offset(double year) {
    double t = year - epoch;
    Vec3 curved = acceleration.times(t * t / 2).plus(jerk.times(t * t * t / 6));
    return orbit == null ? curved : curved.plus(orbit.offset(year));
  }

  public boolean accelerates() {
    return acceleration.norm() + jerk.norm() > 0;
  }
}
