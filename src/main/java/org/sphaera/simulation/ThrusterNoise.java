package org.sphaera.simulation;

import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.KnotGrid;

/**
 * The attitude's response to random torques. Its power falls as the fourth power of the frequency,
 * down to where the control loop takes over. It is a sum of cubic splines with random knots, each
 * twice as slow as the one before; a knot is a hash of its number, so any instant can be asked for.
 */
final class ThrusterNoise {
  private static final int OCTAVES = 8;

  /** The knot interval of the fastest spline, in beats. No octave shares the solver's knots. */
  private static final double FASTEST = 0.27;

  /** A power of f^-4 makes each octave's amplitude 2^1.5 times that of the one before. */
  private static final double GROWTH = 2 * Math.sqrt(2);

  /**
   * The RMS that a spline of one knot a beat leaves, if the fastest knots are uniform in (-1, 1).
   */
  private static final double UNFOLLOWED = 0.578;

  private static final int BITS = 21;

  private final long seed;
  private final double amplitude;

  /** Noise of which a spline of one knot a beat leaves this RMS about each axis, rad. */
  ThrusterNoise(long seed, double unfollowedRad) {
    this.seed = seed;
    amplitude = unfollowedRad / UNFOLLOWED;
  }

  boolean isOff() {
    return amplitude == 0;
  }

  /** The rotation at a time in beats, rad. */
  Vec3 at(double beat) {
    double x = 0;
    double y = 0;
    double z = 0;
    double place = beat / FASTEST;
    double size = amplitude;
    for (int octave = 0; octave < OCTAVES && !isOff(); octave++, place /= 2, size *= GROWTH) {
      double first = Math.floor(place);
      double u = place - first;
      for (int j = 0; j < KnotGrid.ORDER; j++) {
        long hash = mix(seed + (OCTAVES * ((long) first + j) + octave) * 0x9e3779b97f4a7c15L);
        double weight =
            size
                * (j == 0 || j == 3
                    ? KnotGrid.outer(j == 0 ? u : 1 - u)
                    : KnotGrid.inner(j == 1 ? u : 1 - u));
        x += weight * uniform(hash);
        y += weight * uniform(hash << BITS);
        z += weight * uniform(hash << 2 * BITS);
      }
    }
    return new Vec3(x, y, z);
  }

  /** From -1 to 1, by the leading bits. */
  private static double uniform(long bits) {
    return (double) (bits >> (Long.SIZE - BITS)) * (1.0 / (1 << (BITS - 1)));
  }

  /** Two rounds of multiplying and folding, as in the SplitMix generator. */
  private static long mix(long value) {
    long once = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    long twice = (once ^ (once >>> 27)) * 0x94d049bb133111ebL;
    return twice ^ (twice >>> 31);
  }
}
