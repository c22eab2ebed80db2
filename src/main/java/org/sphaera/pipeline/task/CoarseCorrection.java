package org.sphaera.pipeline.task;

import java.io.Serializable;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.calibration.CoarseBasis;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.kernel.calibration.CoarseSums;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.store.codec.Kind;

/**
 * The second pipeline of a pass with a {@link CoarseSpace}, whose amplitudes depend on all chunks.
 * The first has left partial updates of w~; this one adds the modes to them, and writes the
 * instrument's state.
 */
public record CoarseCorrection(PassPlan plan, double[] amplitudes) implements Serializable {

  /** Leaves a block's w~, and its share of the coarse space's equations, for this pipeline. */
  static void leavePartialUpdate(TrialPoint point, int key, CgVectors solved, CoarseSums share) {
    point.put(Kind.PARTIAL_UPDATE, key + 1, solved.next());
    point.put(Kind.COARSE_SUMS, key + 1, share.values());
  }

  /**
   * Solves the coarse space from all shares, and adds to the pass's sums what that adds to r~.w~.
   */
  public static CoarseCorrection of(PassPlan plan, PassSums passSums) {
    Workspace workspace = plan.point().job().workspace();
    TrialPoint point = plan.point();
    double[] total = point.get(Kind.COARSE_SUMS, 0).clone();
    for (int chunk = 0; chunk < workspace.problem().chunks().count(); chunk++) {
      Sums.add(point.get(Kind.COARSE_SUMS, chunk + 1), total);
    }
    CoarseSpace space = workspace.problem().coarseSpace();
    CoarseSums coarse = new CoarseSums(space.columns(), total);
    if (plan.writes(Extra.NORMALS)) {
      double[] matrix =
          plan.makesCoarseSpace()
              ? coarse.corner()
              : workspace.get(Kind.COARSE_MATRIX, plan.alike().normals(), 0);
      point.put(Kind.COARSE_MATRIX, 0, matrix);
    }
    double[] corner = workspace.get(Kind.COARSE_MATRIX, plan.after().normals(), 0);
    // Under Jacobi the sources do not follow the instrument, so their columns are left out.
    int used = plan.method() == Method.JACOBI ? space.modes() : space.columns();
    return new CoarseCorrection(plan, coarse.solve(corner, used, passSums));
  }

  /** Completes a chunk's update, or that of the effects. */
  public void apply(int key) {
    TrialPoint point = plan.point();
    Workspace workspace = point.job().workspace();
    int normals = plan.after().normals();
    if (key == Stages.TOTALS) {
      EffectBlock block = workspace.effectBlock(normals);
      CgVectors state =
          completed(key, point.effects(), block.basis(workspace.problem().coarseSpace()));
      point.put(Kind.EFFECT_STATE, 0, state);
    } else {
      CgVectors state = completed(key, point.attitude(key), workspace.attitudeBasis(normals, key));
      point.put(Kind.ATTITUDE_STATE, key, state);
    }
  }

  private CgVectors completed(int key, CgVectors moved, CoarseBasis modes) {
    double[] partial = plan.point().get(Kind.PARTIAL_UPDATE, key + 1);
    return new CgVectors(moved.x(), moved.p(), moved.w(), modes.added(partial, amplitudes));
  }
}
