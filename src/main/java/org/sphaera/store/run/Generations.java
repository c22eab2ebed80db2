package org.sphaera.store.run;

import java.io.Serializable;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.StoredGenerations;

/**
 * The generation in which each kind of file was last written, or {@link #NONE}.
 *
 * @param state the vectors; none means all zeros
 * @param weights none means the formal weights
 * @param normals the normal matrices under those weights
 * @param operator the cheap operator
 * @param kept what that generation holds
 * @param basePoint the pass that cheap passes start from
 * @param residuals whether that pass kept each measurement's residual
 */
public record Generations(
    int state, int weights, int normals, int operator, Kept kept, int basePoint, boolean residuals)
    implements Serializable {
  public static final int NONE = -1;

  /** Nothing written yet. */
  public static final Generations EMPTY =
      new Generations(NONE, NONE, NONE, NONE, Kept.NOTHING, NONE, false);

  public static Generations of(Commit commit) {
    StoredGenerations g = commit.getGenerations();
    return new Generations(
        g.getState(),
        g.getWeights(),
        g.getNormals(),
        g.getTransits(),
        g.getTransits() == NONE ? Kept.NOTHING : g.getLinear() ? Kept.LINEAR_MODEL : Kept.TRANSITS,
        g.getAnchor(),
        g.getResiduals());
  }

  public StoredGenerations stored() {
    return new StoredGenerations(
        state, weights, normals, operator, basePoint, kept == Kept.LINEAR_MODEL, residuals);
  }

  /** With the given weights, and without anything that is derived. */
  public Generations withWeights(int generation) {
    return new Generations(state, generation, NONE, NONE, Kept.NOTHING, NONE, false);
  }

  /** After a weight update, which only the linear model outlasts. */
  public Generations reweighted(int generation) {
    return kept == Kept.LINEAR_MODEL
        ? withWeights(generation).withOperator(operator, kept)
        : withWeights(generation);
  }

  public Generations withState(int generation) {
    return new Generations(generation, weights, normals, operator, kept, basePoint, residuals);
  }

  public Generations withNormals(int generation) {
    return new Generations(state, weights, generation, operator, kept, basePoint, residuals);
  }

  public Generations withOperator(int generation, Kept what) {
    return new Generations(state, weights, normals, generation, what, basePoint, residuals);
  }

  public Generations withBasePoint(int generation, boolean withResiduals) {
    return new Generations(state, weights, normals, operator, kept, generation, withResiduals);
  }
}
