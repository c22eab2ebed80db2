package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;
import org.sphaera.store.run.Generations;

/**
 * What one kernel pass is to do.
 *
 * @param linear whether the cheap operator is the linear model, rather than the transit operator
 * @param coarseFrom for a pass that makes the normals: the generation of those whose coarse space
 *     still serves, or none
 */
public record PassPlan(
    TrialPoint point, Method method, Set<Extra> extras, boolean linear, int coarseFrom)
    implements Serializable {

  /** How the shards are swept. */
  public enum Method {
    JACOBI,
    GAUSS_SEIDEL,
    SYMMETRIC_GAUSS_SEIDEL,
    /** Gauss-Seidel on the cheap operator. */
    CHEAP,
    /** The paper's start-up: the attitude block of Jacobi, applied at once. */
    START_UP
  }

  /** What a pass may write beside the state. */
  public enum Extra {
    NORMALS,
    OPERATOR,
    BASE_POINT,
    RESIDUALS,
    STATISTICS,
    SNAPSHOT
  }

  /** The pass that fits the attitude to the starting values. */
  public static PassPlan startUp(TrialPoint point) {
    return new PassPlan(point, Method.START_UP, EnumSet.of(Extra.NORMALS), false, Generations.NONE);
  }

  boolean writes(Extra extra) {
    return extras.contains(extra);
  }

  /** Whether the pass sums the normals of the coarse space. */
  boolean makesCoarseSpace() {
    return writes(Extra.NORMALS) && coarseFrom == Generations.NONE;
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
    int now = point.generation();
    Generations after = point.from().withState(now);
    after = writes(Extra.NORMALS) ? after.withNormals(now) : after;
    after = writes(Extra.OPERATOR) ? after.withOperator(now, linear) : after;
    return writes(Extra.BASE_POINT) ? after.withBasePoint(now, writes(Extra.RESIDUALS)) : after;
  }
}
