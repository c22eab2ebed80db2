package org.sphaera.report.draw;

import java.awt.geom.Point2D;
import org.jspecify.annotations.Nullable;

/**
 * The equal-area Hammer-Aitoff projection, scaled so that the sky fills the unit disc; a map
 * stretches that to twice as wide as high. RA 0 is in the middle, east is left, and north is up.
 */
final class HammerAitoff {
  private HammerAitoff() {}

  /** In degrees, with RA from -180 to 180. */
  record Position(double ra, double dec) {}

  static Point2D project(Position position) {
    double half = Math.toRadians(position.ra()) / 2;
    double dec = Math.toRadians(position.dec());
    double scale = Math.sqrt(1 + Math.cos(dec) * Math.cos(half));
    return new Point2D.Double(-Math.cos(dec) * Math.sin(half) / scale, Math.sin(dec) / scale);
  }

  /** The position that a point shows; null outside the disc. */
  static @Nullable Position invert(double x, double y) {
    double squared = x * x + y * y;
    if (squared > 1) {
      return null;
    }
    double scale = Math.sqrt(2 - squared);
    return new Position(
        Math.toDegrees(2 * Math.atan2(-x * scale, 1 - squared)),
        Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, y * scale)))));
  }
}
