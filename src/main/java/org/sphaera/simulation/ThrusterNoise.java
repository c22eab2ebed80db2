package org.sphaera.simulation;

import java.util.Arrays;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.KnotGrid;

/**
 * The attitude's response to random torques. Its power falls as the fourth power of the frequency,
 * down to where the control loop takes over. It is a sum of cubic splines with random knots, each
 * twice as slow as the one before; a knot is a hash of its number, so any instant can be asked for.
 * An instance serves one thread.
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

  /** The RMS of two cubic splines with such knots. */
  private static final double TWO_SPLINES = Math.sqrt(2 * 151.0 / 315 / 3);

  private static final int BITS = 21;

  private final long seed;
  private final double amplitude;

  // For each octave, the four knots that were last used: times near each other share most of them.
  private final long[] firstKnot = new long[OCTAVES];
  private final double[][] knots = new double[OCTAVES][3 * KnotGrid.ORDER];

  /** Noise of which a spline of one knot a beat leaves this RMS about each axis, rad. */
  ThrusterNoise(long seed, double unfollowedRad) {
    this.seed = seed;
    amplitude = unfollowedRad / UNFOLLOWED;
    Arrays.fill(firstKnot, Long.MIN_VALUE);
  }

  /** The rotation at a time in beats, rad. */
  Vec3 at(double beat) {
    return sum(beat, OCTAVES, amplitude, GROWTH);
  }

  /** Only what knots a beat apart cannot follow: the two fastest splines, with all of that RMS. */
  Vec3 unfollowedAt(double beat) {
    return sum(beat, 2, amplitude * UNFOLLOWED / TWO_SPLINES, 1);
  }

  private Vec3 sum(double beat, int octaves, double fastest, double growth) {
    double x = 0;
    double y = 0;
    double z = 0;
    double place = beat / FASTEST;
    double size = fastest;
    for (int octave = 0; octave < octaves && amplitude != 0; octave++, place /= 2, size *= growth) {
      double first = Math.floor(place);
      double u = place - first;
      double[] k = knots(octave, (long) first);
      double b0 = KnotGrid.outer(u);
      double b1 = KnotGrid.inner(u);
      double b3 = KnotGrid.outer(1 - u);
      double b2 = 1 - b0 - b1 - b3;
      x += size * (b0 * k[0] + b1 * k[3] + b2 * k[6] + b3 * k[9]);
      y += size * (b0 * k[1] + b1 * k[4] + b2 * k[7] + b3 * k[10]);
      z += size * (b0 * k[2] + b1 * k[5] + b2 * k[8] + b3 * k[11]);
    }
    return new Vec3(x, y, z);
  }

  private double[] knots(int octave, long first) {
    double[] values = knots[octave];
    for (int j = 0; first != firstKnot[octave] && j < KnotGrid.ORDER; j++) {
      long hash = mix(seed + (OCTAVES * (first + j) + octave) * 0x9e3779b97f4a7c15L);
      values[3 * j] = uniform(hash);
      values[3 * j + 1] = uniform(hash << BITS);
      values[3 * j + 2] = uniform(hash << (2 * BITS));
    }
    firstKnot[octave] = first;
    return values;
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
