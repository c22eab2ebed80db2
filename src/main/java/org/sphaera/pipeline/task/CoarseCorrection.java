package org.sphaera.pipeline.task;

import java.util.List;
import java.util.function.ObjIntConsumer;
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
public record CoarseCorrection(PassPlan plan, double[] amplitudes) implements Stages<Boolean> {

  /** Leaves a block's w~, and its share of the coarse space's equations, for this pipeline. */
  static void leavePartialUpdate(TrialPoint point, int key, CgVectors solved, CoarseSums share) {
    Workspace workspace = point.job().workspace();
    workspace.put(Kind.PARTIAL_UPDATE, point.generation(), key + 1, solved.next());
    workspace.put(Kind.COARSE_SUMS, point.generation(), key + 1, share.values());
  }

  /**
   * Solves the coarse space from all shares, and adds to the pass's sums what that adds to r~.w~.
   */
  public static CoarseCorrection of(PassPlan plan, PassSums passSums) {
    Workspace workspace = plan.point().job().workspace();
    int now = plan.point().generation();
    double[] total = workspace.get(Kind.COARSE_SUMS, now, 0).clone();
    for (int chunk = 0; chunk < workspace.chunks().count(); chunk++) {
      Sums.add(workspace.get(Kind.COARSE_SUMS, now, chunk + 1), total);
    }
    CoarseSpace space = workspace.coarseSpace();
    CoarseSums coarse = new CoarseSums(space.columns(), total);
    if (plan.writes(Extra.NORMALS)) {
      double[] matrix =
          plan.makesCoarseSpace()
              ? coarse.corner()
              : workspace.get(Kind.COARSE_MATRIX, plan.coarseFrom(), 0);
      workspace.put(Kind.COARSE_MATRIX, now, 0, matrix);
    }
    double[] corner = workspace.get(Kind.COARSE_MATRIX, plan.after().normals(), 0);
    // Under Jacobi the sources do not follow the instrument's update, so their columns are left
    // out.
    int used = plan.method() == Method.JACOBI ? space.modes() : space.columns();
    return new CoarseCorrection(plan, coarse.solve(corner, used, passSums));
  }

  @Override
  public String name() {
    return "coarse-" + plan.point().generation();
  }

  @Override
  public Job job() {
    return plan.point().job();
  }

  @Override
  public void sweep(int shard, ObjIntConsumer<Boolean> send) {
    for (int key = TOTALS; shard == 0 && key < job().workspace().chunks().count(); key++) {
      send.accept(true, key);
    }
  }

  @Override
  public void gather(int key, List<Boolean> messages) {
    TrialPoint point = plan.point();
    Workspace workspace = job().workspace();
    int normals = plan.after().normals();
    if (key == TOTALS) {
      EffectBlock block = workspace.effectBlock(normals);
      CgVectors state = completed(key, point.effects(), block.basis(workspace.coarseSpace()));
      workspace.put(Kind.EFFECT_STATE, point.generation(), 0, state);
    } else {
      CgVectors state = completed(key, point.attitude(key), workspace.attitudeBasis(normals, key));
      workspace.put(Kind.ATTITUDE_STATE, point.generation(), key, state);
    }
  }

  private CgVectors completed(int key, CgVectors moved, CoarseBasis modes) {
    double[] partial =
        job().workspace().get(Kind.PARTIAL_UPDATE, plan.point().generation(), key + 1);
    return new CgVectors(moved.x(), moved.p(), moved.w(), modes.added(partial, amplitudes));
  }
}
