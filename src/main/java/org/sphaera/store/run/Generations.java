package org.sphaera.store.run;

import java.io.Serializable;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.StoredGenerations;

/**
 * The generation in which each kind of file was last written, or {@link #NONE}.
 *
 * @param state the vectors; none means all zeros
 * @param weights none means the formal weights
 * @param normals the normal matrices under those weights
 * @param effects the effects' matrix among those, which may be older
 * @param operator the cheap operator
 * @param kept what that generation holds
 * @param basePoint the pass that cheap passes start from
 * @param residuals whether that pass kept each measurement's residual
 * @param delicate see {@link NormalOperator#of}; once so, it stays so
 */
public record Generations(
    int state,
    int weights,
    int normals,
    int effects,
    int operator,
    Kept kept,
    int basePoint,
    boolean residuals,
    boolean delicate)
    implements Serializable {
  public static final int NONE = -1;

  /** Nothing written yet. */
  public static final Generations EMPTY =
      new Generations(NONE, NONE, NONE, NONE, NONE, Kept.NOTHING, NONE, false, false);

  public static Generations of(Commit commit) {
    StoredGenerations g = commit.getGenerations();
    return new Generations(
        g.getState(),
        g.getWeights(),
        g.getNormals(),
        g.getEffects(),
        g.getTransits(),
        g.getTransits() == NONE ? Kept.NOTHING : g.getLinear() ? Kept.LINEAR_MODEL : Kept.TRANSITS,
        g.getAnchor(),
        g.getResiduals(),
        g.getDelicate());
  }

  public StoredGenerations stored() {
    return new StoredGenerations(
        state,
        weights,
        normals,
        operator,
        basePoint,
        kept == Kept.LINEAR_MODEL,
        residuals,
        effects,
        delicate);
  }

  /** With the given weights, and without anything that is derived. */
  public Generations withWeights(int generation) {
    return new Generations(
        state, generation, NONE, NONE, NONE, Kept.NOTHING, NONE, false, delicate);
  }

  /** After a weight update, which only the linear model outlasts. */
  public Generations reweighted(int generation) {
    return kept == Kept.LINEAR_MODEL
        ? withWeights(generation).withOperator(operator, kept)
        : withWeights(generation);
  }

  public Generations withState(int generation) {
    return new Generations(
        generation, weights, normals, effects, operator, kept, basePoint, residuals, delicate);
  }

  public Generations withNormals(int generation, int ofEffects) {
    return new Generations(
        state, weights, generation, ofEffects, operator, kept, basePoint, residuals, delicate);
  }

  public Generations withOperator(int generation, Kept what) {
    return new Generations(
        state, weights, normals, effects, generation, what, basePoint, residuals, delicate);
  }

  public Generations withBasePoint(int generation, boolean withResiduals) {
    return new Generations(
        state, weights, normals, effects, operator, kept, generation, withResiduals, delicate);
  }

  public Generations asDelicate() {
    return new Generations(
        state, weights, normals, effects, operator, kept, basePoint, residuals, true);
  }
}
