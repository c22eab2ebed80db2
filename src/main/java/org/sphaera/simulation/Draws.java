package org.sphaera.simulation;

import java.util.SplittableRandom;

/** The purposes of random numbers, each with streams of its own. */
enum Draws {
  SKY,
  START,
  START_PATTERN,
  NOISE,
  OUTLIERS,
  BINARY,
  JITTER,
  STRETCHES,
  GAPS,
  FILL,
  WANDER,
  THRUSTERS,
  CLANKS,
  HITS,
  COLOUR,
  CIRCUMSTANCES,
  TRANSITS;

  /** The stream for this purpose and a source, or a time cell given as text. */
  SplittableRandom of(long seed, String id) {
    long hash = mix(seed);
    String key = name() + id;
    for (int i = 0; i < key.length(); i++) {
      hash = mix(hash + key.charAt(i));
    }
    return new SplittableRandom(hash);
  }

  private static long mix(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
