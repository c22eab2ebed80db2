package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.Set;
import org.sphaera.kernel.Border;
import org.sphaera.store.Generations;

/**
 * What one kernel pass is to do.
 *
 * @param force added to the right-hand side of the effects; empty for none
 */
public record PassPlan(Move move, Method method, Set<Extra> extras, double[] force)
    implements Serializable {

  /** How the shards are swept. */
  public enum Method {
    JACOBI,
    GAUSS_SEIDEL,
    SYMMETRIC_GAUSS_SEIDEL,
    /** Gauss-Seidel on the per-transit operator. */
    CHEAP,
    /** The paper's start-up: the attitude block of Jacobi, applied at once. */
    START_UP
  }

  /** What a pass may write beside the state. */
  public enum Extra {
    NORMALS,
    TRANSITS,
    ANCHOR,
    INSPECTION,
    SNAPSHOT
  }

  boolean writes(Extra extra) {
    return extras.contains(extra);
  }

  boolean cheap() {
    return method == Method.CHEAP;
  }

  /** Whether the preconditioner has a border, so that {@link BorderUpdate} ends the pass. */
  boolean bordered() {
    return Border.columns(move.job().workspace().effects()) > 0;
  }

  /** The generations once the pass has run. */
  public Generations after() {
    Generations from = move.from();
    int now = move.generation();
    return new Generations(
        now,
        from.weights(),
        writes(Extra.NORMALS) ? now : from.normals(),
        writes(Extra.TRANSITS) ? now : from.transits(),
        writes(Extra.ANCHOR) ? now : from.anchor());
  }
}
