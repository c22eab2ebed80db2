package org.sphaera.astrometry;

import java.io.Serializable;
import org.sphaera.api.Api;

/** The normal triad at a point of the sky: east, north, and the direction itself. */
@Api
public record Triad(Vec3 p, Vec3 q, Vec3 r) implements Serializable {

  /** The triad at right ascension and declination in radians; defined at the poles too. */
  public static Triad at(double ra, double dec) {
    double sinRa = StrictMath.sin(ra);
    double cosRa = StrictMath.cos(ra);
    double sinDec = StrictMath.sin(dec);
    double cosDec = StrictMath.cos(dec);
    return new Triad(
        new Vec3(-sinRa, cosRa, 0),
        new Vec3(-sinDec * cosRa, -sinDec * sinRa, cosDec),
        new Vec3(cosDec * cosRa, cosDec * sinRa, sinDec));
  }

  /** The components of a celestial vector along p, q and r. */
  public Vec3 toLocal(Vec3 celestial) {
    return new Vec3(p.dot(celestial), q.dot(celestial), r.dot(celestial));
  }

  /** The celestial vector with the given components along p, q and r. */
  public Vec3 toCelestial(Vec3 local) {
    return p.times(local.x()).plus(q.times(local.y())).plus(r.times(local.z()));
  }
}
