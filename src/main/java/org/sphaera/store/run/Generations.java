package org.sphaera.store.run;

import java.io.Serializable;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.StoredGenerations;

/**
 * The generation in which each kind of file was last written, or {@link #NONE}.
 *
 * @param state the vectors; none means all zeros
 * @param weights none means the formal weights
 * @param normals the normal matrices under those weights
 * @param operator the cheap operator
 * @param linear whether that is the linear model, which holds under any robust weights, rather than
 *     the transit operator
 * @param basePoint the exact pass that cheap passes start from
 * @param residuals whether that pass kept each measurement's residual
 */
public record Generations(
    int state,
    int weights,
    int normals,
    int operator,
    boolean linear,
    int basePoint,
    boolean residuals)
    implements Serializable {
  public static final int NONE = -1;

  /** Nothing written yet. */
  public static final Generations EMPTY =
      new Generations(NONE, NONE, NONE, NONE, false, NONE, false);

  public static Generations of(Commit commit) {
    StoredGenerations g = commit.getGenerations();
    return new Generations(
        g.getState(),
        g.getWeights(),
        g.getNormals(),
        g.getTransits(),
        g.getLinear(),
        g.getAnchor(),
        g.getResiduals());
  }

  /** The generation in the folder transits/. */
  public int transits() {
    return operator;
  }

  public StoredGenerations stored() {
    return new StoredGenerations(state, weights, normals, operator, basePoint, linear, residuals);
  }

  /** With the given weights, and without anything that is derived. */
  public Generations withWeights(int generation) {
    return new Generations(state, generation, NONE, NONE, false, NONE, false);
  }

  /** After a weight update, which only the linear model outlasts. */
  public Generations reweighted(int generation) {
    return linear ? withWeights(generation).withOperator(operator, true) : withWeights(generation);
  }

  public Generations withState(int generation) {
    return new Generations(generation, weights, normals, operator, linear, basePoint, residuals);
  }

  public Generations withNormals(int generation) {
    return new Generations(state, weights, generation, operator, linear, basePoint, residuals);
  }

  public Generations withOperator(int generation, boolean isLinear) {
    return new Generations(state, weights, normals, generation, isLinear, basePoint, residuals);
  }

  public Generations withBasePoint(int generation, boolean withResiduals) {
    return new Generations(state, weights, normals, operator, linear, generation, withResiduals);
  }
}
