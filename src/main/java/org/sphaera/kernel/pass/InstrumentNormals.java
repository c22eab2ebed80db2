package org.sphaera.kernel.pass;

import org.sphaera.effects.Effects;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.kernel.calibration.CouplingSums;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;

/**
 * A shard's contribution to the instrument's normal matrix.
 *
 * @param attitude {@link AttitudeBlock#PER_KNOT} values a knot
 * @param effects the diagonal
 * @param couplings the rest of the effects' matrix
 * @param coarse the columns of the {@link CoarseSpace}, and their products with each other
 */
public record InstrumentNormals(
    double[] attitude, double[] effects, CouplingSums couplings, CoarseNormals coarse) {

  /** No normals, for a pass that reuses them. */
  public static final InstrumentNormals NONE =
      new InstrumentNormals(
          new double[0],
          new double[0],
          new CouplingSums(Effects.NONE),
          new CoarseNormals(Effects.NONE, new CoarseSpace(0, false), 0));

  /** The attitude's normals alone. */
  public static InstrumentNormals ofBand(double[] attitude) {
    return new InstrumentNormals(attitude, NONE.effects, NONE.couplings, NONE.coarse);
  }

  /** Sums that are all zero; with those of the coarse space only if that is to be made anew. */
  static InstrumentNormals zero(Problem problem, Shard shard, boolean withCoarse) {
    int knots = shard.knots().capacity();
    return new InstrumentNormals(
        new double[AttitudeBlock.PER_KNOT * knots],
        new double[problem.effects().size()],
        new CouplingSums(problem.effects()),
        withCoarse
            ? new CoarseNormals(problem.effects(), problem.coarseSpace(), knots)
            : NONE.coarse);
  }

  void add(DesignEquations equations) {
    AttitudeNormalSums.add(
        new AttitudeNormalSums.Rows(equations.source(), equations.weight, equations.fraction),
        equations.intervals,
        equations.triad(),
        attitude);
    equations.effects().addSquares(equations.weight, effects);
    couplings.add(equations.effects(), equations.weight, equations.observations().count);
    coarse.add(equations);
  }
}
