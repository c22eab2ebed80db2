package org.sphaera.store;

import java.io.Serializable;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.StoredGenerations;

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

  public static Generations of(Commit commit) {
    StoredGenerations g = commit.getGenerations();
    return new Generations(
        g.getState(), g.getWeights(), g.getNormals(), g.getTransits(), g.getAnchor());
  }

  public StoredGenerations stored() {
    return new StoredGenerations(state, weights, normals, transits, basePoint);
  }
}
