package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.Set;
import org.sphaera.store.Generations;

/**
 * What one kernel pass is to do.
 *
 * @param perturbation added to the right-hand side of the effects; empty for none
 */
public record PassPlan(TrialPoint point, Method method, Set<Extra> extras, double[] perturbation)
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
    BASE_POINT,
    STATISTICS,
    SNAPSHOT
  }

  boolean writes(Extra extra) {
    return extras.contains(extra);
  }

  public boolean cheap() {
    return method == Method.CHEAP;
  }

  /**
   * Whether the preconditioner has a coarse space, so that {@link CoarseCorrection} ends the pass.
   */
  public boolean hasCoarseSpace() {
    return point.job().workspace().coarseSpace().columns() > 0;
  }

  /** The generations once the pass has run. */
  public Generations after() {
    Generations from = point.from();
    int now = point.generation();
    return new Generations(
        now,
        from.weights(),
        writes(Extra.NORMALS) ? now : from.normals(),
        writes(Extra.TRANSITS) ? now : from.transits(),
        writes(Extra.BASE_POINT) ? now : from.basePoint());
  }
}
