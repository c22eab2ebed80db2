package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.run.Generations;

/**
 * What one kernel pass is to do.
 *
 * @param keeps what it keeps for the cheap operator
 * @param alike for a pass that makes the normals: the generations under weights so like the present
 *     ones that their coarse space still serves; or empty
 * @param load in a solve for covariances, the functions of which the point's lane has one
 */
public record PassPlan(
    TrialPoint point,
    Method method,
    Set<Extra> extras,
    Kept keeps,
    Generations alike,
    Functionals load)
    implements Serializable {

  /** How the shards are swept. */
  public enum Method {
    JACOBI,
    GAUSS_SEIDEL,
    SYMMETRIC_GAUSS_SEIDEL,
    /** Gauss-Seidel on the cheap operator. */
    CHEAP,
    /** Likewise across a change of the weights. It keeps the effects' matrix of the old ones. */
    PREDICTED,
    /** The paper's start-up: the attitude block of Jacobi, applied at once. */
    START_UP
  }

  /** What a pass may write beside the state. */
  public enum Extra {
    NORMALS,

    BASE_POINT,
    RESIDUALS,
    STATISTICS,
    SNAPSHOT
  }

  /** The pass that fits the attitude to the starting values. */
  public static PassPlan startUp(TrialPoint point) {
    return new PassPlan(
        point,
        Method.START_UP,
        EnumSet.of(Extra.NORMALS),
        Kept.NOTHING,
        Generations.EMPTY,
        Functionals.NONE);
  }

  /**
   * A cheap pass for one of some functions' covariances. The first has no base point: it brings the
   * function to the instrument as a right-hand side, and is the base point of the others.
   */
  public static PassPlan loaded(TrialPoint point, Functionals functions) {
    Set<Extra> extras =
        point.from().basePoint() == Generations.NONE
            ? EnumSet.of(Extra.BASE_POINT)
            : EnumSet.noneOf(Extra.class);
    return new PassPlan(point, Method.CHEAP, extras, Kept.NOTHING, Generations.EMPTY, functions);
  }

  /** The pass after a weight update that needs no astrometry, from the base point before that. */
  public static PassPlan predicted(TrialPoint point, Generations before, boolean snapshot) {
    Set<Extra> extras = EnumSet.of(Extra.NORMALS, Extra.BASE_POINT, Extra.RESIDUALS);
    if (snapshot) {
      extras.add(Extra.SNAPSHOT);
    }
    return new PassPlan(point, Method.PREDICTED, extras, Kept.NOTHING, before, Functionals.NONE);
  }

  /** Whether the pass takes its right-hand side from the load. */
  boolean appliesLoad() {
    return cheap() && writes(Extra.BASE_POINT);
  }

  boolean writes(Extra extra) {
    return extras.contains(extra);
  }

  /** Whether the pass sums the normals of the coarse space. */
  boolean makesCoarseSpace() {
    return writes(Extra.NORMALS) && alike.normals() == Generations.NONE;
  }

  /** Whether the pass works from the astrometric model, and not from a base point. */
  public boolean exact() {
    return method != Method.CHEAP && method != Method.PREDICTED;
  }

  public boolean cheap() {
    return method == Method.CHEAP;
  }

  /**
   * Whether the preconditioner has a coarse space, so that {@link CoarseCorrection} ends the pass.
   */
  public boolean hasCoarseSpace() {
    return point.job().problem().coarseSpace().columns() > 0;
  }

  /** The generations once the pass has run. */
  public Generations after() {
    int now = point.generation();
    Generations after = point.from().withState(now);
    after = writes(Extra.NORMALS) ? after.withNormals(now) : after;
    after = keeps != Kept.NOTHING ? after.withOperator(now, keeps) : after;
    return writes(Extra.BASE_POINT) ? after.withBasePoint(now, writes(Extra.RESIDUALS)) : after;
  }
}
