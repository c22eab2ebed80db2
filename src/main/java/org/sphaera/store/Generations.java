package org.sphaera.store;

import java.io.Serializable;

/**
 * The generation in which each kind of file was last written, or {@link #NONE}.
 *
 * @param state the vectors; none means all zeros
 * @param weights none means the formal weights
 * @param normals the normal matrices under those weights
 * @param transits the cheap operator under those weights
 * @param basePoint the exact pass that cheap passes start from
 */
public record Generations(int state, int weights, int normals, int transits, int basePoint)
    implements Serializable {
  public static final int NONE = -1;

  /** Nothing written yet. */
  public static final Generations EMPTY = new Generations(NONE, NONE, NONE, NONE, NONE);

  /** With other weights, which make all that was derived from the old ones obsolete. */
  public Generations withWeights(int generation) {
    return new Generations(state, generation, NONE, NONE, NONE);
  }

  public Generations withState(int generation) {
    return new Generations(generation, weights, normals, transits, basePoint);
  }
}
