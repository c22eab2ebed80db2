package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.Set;
import org.sphaera.kernel.Functionals;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.kernel.pass.NoiseDraws;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.store.run.Generations;

/**
 * What one kernel pass is to do.
 *
 * @param keeps what it keeps for the cheap operator
 * @param cells of the coarse level
 * @param effects for a pass that makes the normals: the generation of an effects' matrix that still
 *     serves; or none
 * @param load in a solve for covariances, the functions of which the point's lane has one
 */
public record PassPlan(
    TrialPoint point,
    Method method,
    Set<Extra> extras,
    Kept keeps,
    SkyCells cells,
    int effects,
    Functionals load)
    implements Serializable {

  /** With a larger share of unknowns that nothing measures, the transits' rows lead CG astray. */
  private static final double SPARSE = 0.002;

  /** Beyond this contrast of the sky's weights, their errors cost a renewal. */
  private static final double STARK = 50;

  /** The lane of the first draw of noise. Those before it belong to functions. */
  public static final int DRAWS = 10_000;

  /** How the shards are swept. */
  public enum Method {
    JACOBI,
    GAUSS_SEIDEL,
    SYMMETRIC_GAUSS_SEIDEL,
    /** Gauss-Seidel on the cheap operator. */
    CHEAP,

    /** The paper's start-up: the attitude block of Jacobi, applied at once. */
    START_UP,
    /** Likewise for {@link NoiseDraws}, whose right-hand sides become the base point's. */
    NOISE
  }

  /** What a pass may write beside the state. */
  public enum Extra {
    NORMALS,

    BASE_POINT,
    RESIDUALS,
    /** An exact pass finds them; a cheap one takes over those of its base point. */
    STATISTICS,
    SNAPSHOT,
    /**
     * With the normals: the terms of the functions in the shards' files, as cells that do not move.
     */
    FUNCTIONS
  }

  /** The pass that fits the attitude to the starting values. */
  public static PassPlan startUp(TrialPoint point, SkyCells cells) {
    return new PassPlan(
        point,
        Method.START_UP,
        EnumSet.of(Extra.NORMALS),
        Kept.NOTHING,
        cells,
        Generations.NONE,
        Functionals.NONE);
  }

  /**
   * A pass in the lane of a function or a draw. The first cheap one brings the lane's load to the
   * instrument as a right-hand side, and is the base point of the others.
   */
  public static PassPlan inLane(
      TrialPoint point, Method method, boolean first, Functionals functions) {
    return new PassPlan(
        point,
        method,
        first ? EnumSet.of(Extra.BASE_POINT) : EnumSet.noneOf(Extra.class),
        Kept.NOTHING,
        point.job().workspace().cells(point.from().normals()),
        Generations.NONE,
        functions);
  }

  /** The number of the lane's draw; negative if it has none. */
  int draw() {
    return point.lane() - DRAWS;
  }

  /** Whether the attitude's update is applied at once, and nothing else moves. */
  boolean fitsAttitude() {
    return method == Method.START_UP || method == Method.NOISE;
  }

  /** Whether the pass takes its right-hand side from the load. */
  boolean appliesLoad() {
    return cheap() && writes(Extra.BASE_POINT);
  }

  boolean writes(Extra extra) {
    return extras.contains(extra);
  }

  /** Whether the pass sums the effects' matrix. */
  boolean sumsEffects() {
    return writes(Extra.NORMALS) && effects == Generations.NONE;
  }

  public boolean cheap() {
    return method == Method.CHEAP;
  }

  public CoarseSpace space() {
    return point.job().problem().coarseSpace(cells);
  }

  /** Whether a {@link CoarseTask} ends the pass. */
  public boolean hasCoarseSpace() {
    return space().size() > 0 && method != Method.NOISE;
  }

  /** The generations once the pass has run. */
  public Generations after() {
    int now = point.generation();
    Generations after = point.from().withState(now);
    after = writes(Extra.NORMALS) ? after.withNormals(now, sumsEffects() ? now : effects) : after;
    after = keeps != Kept.NOTHING ? after.withOperator(now, keeps) : after;
    return writes(Extra.BASE_POINT) ? after.withBasePoint(now, writes(Extra.RESIDUALS)) : after;
  }

  public NormalOperator operator() {
    return NormalOperator.of(point.job().problem(), point.from().delicate());
  }

  /** The generations once the pass has given this result. */
  public Generations after(PassResult result) {

    boolean delicate =
        cells.contrast() > STARK
            || (double) result.unmeasured() > SPARSE * (double) result.unknowns();
    return writes(Extra.NORMALS) && delicate ? after().asDelicate() : after();
  }
}
