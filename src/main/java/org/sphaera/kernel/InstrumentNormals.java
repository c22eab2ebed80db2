package org.sphaera.kernel;

import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.List;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.calibration.CoarseNormals;
import org.sphaera.kernel.calibration.CoarseSpace;

/**
 * A shard's contribution to the instrument's normal matrix.
 *
 * @param attitude {@link #PER_KNOT} values a knot: its 3 x 3 blocks with itself and the next three
 *     knots. Each block is symmetric, and is stored as xx, xy, xz, yy, yz, zz.
 * @param effects the diagonal
 * @param coarse the columns of the {@link CoarseSpace}, and their products with each other
 */
public record InstrumentNormals(double[] attitude, double[] effects, CoarseNormals coarse) {
  public static final int BLOCK = 6;
  public static final int PER_KNOT = ORDER * BLOCK;

  /** No normals, for a pass that reuses them. */
  public static final InstrumentNormals NONE =
      new InstrumentNormals(
          new double[0],
          new double[0],
          new CoarseNormals(new Effects(List.of()), new CoarseSpace(0, false), 0));

  /** Sums that are all zero; with those of the coarse space only if that is to be made anew. */
  static InstrumentNormals zero(Model model, Shard shard, boolean withCoarse) {
    int knots = shard.knots().capacity();
    return new InstrumentNormals(
        new double[PER_KNOT * knots],
        new double[model.effects().size()],
        withCoarse ? new CoarseNormals(model.effects(), model.coarseSpace(), knots) : NONE.coarse);
  }

  void add(DesignEquations equations) {
    AttitudeNormalSums.add(equations, attitude);
    equations.effects().addSquares(equations.weight, effects);
    coarse.add(equations);
  }
}
