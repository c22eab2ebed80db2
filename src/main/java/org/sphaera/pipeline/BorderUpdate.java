package org.sphaera.pipeline;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.sphaera.kernel.Border;
import org.sphaera.kernel.BorderModes;
import org.sphaera.kernel.EffectBlock;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.Tally;
import org.sphaera.kernel.Vectors;
import org.sphaera.pipeline.PassPlan.Extra;
import org.sphaera.pipeline.PassPlan.Method;
import org.sphaera.store.Kind;

/**
 * The second pipeline of a pass with a {@link Border}, whose amplitudes depend on all chunks. The
 * first has left drafts of w~; this one adds the modes to them, and writes the instrument's state.
 */
record BorderUpdate(PassPlan plan, double[] amplitudes) implements Stages<Boolean> {

  /** Leaves a block's w~, and its share of the border's equations, for this pipeline. */
  static void draft(Move move, int key, Vectors solved, Border share) {
    Workspace workspace = move.job().workspace();
    workspace.put(Kind.DRAFT, move.generation(), key + 1, solved.next());
    workspace.put(Kind.BORDER_TALLY, move.generation(), key + 1, share.values());
  }

  /** Solves the border from all shares, and adds to the tally what that adds to r~.w~. */
  static BorderUpdate of(PassPlan plan, Tally tally) {
    Workspace workspace = plan.move().job().workspace();
    int now = plan.move().generation();
    double[] total = workspace.get(Kind.BORDER_TALLY, now, 0).clone();
    for (int chunk = 0; chunk < workspace.chunks().count(); chunk++) {
      Sums.add(workspace.get(Kind.BORDER_TALLY, now, chunk + 1), total);
    }
    Border border = new Border(Border.columns(workspace.effects()), total);
    if (plan.writes(Extra.NORMALS)) {
      workspace.put(Kind.BORDER_CORNER, now, 0, border.corner());
    }
    double[] corner = workspace.get(Kind.BORDER_CORNER, plan.after().normals(), 0);
    return new BorderUpdate(plan, border.solve(corner, plan.method() != Method.JACOBI, tally));
  }

  @Override
  public Job job() {
    return plan.move().job();
  }

  @Override
  public void sweep(int shard, ObjIntConsumer<Boolean> send) {
    for (int key = TOTALS; shard == 0 && key < job().workspace().chunks().count(); key++) {
      send.accept(true, key);
    }
  }

  @Override
  public void gather(int key, List<Boolean> messages) {
    Move move = plan.move();
    Workspace workspace = job().workspace();
    int normals = plan.after().normals();
    if (key == TOTALS) {
      EffectBlock block = workspace.effectBlock(normals);
      Vectors state = completed(key, move.effects(), block.modes());
      workspace.put(Kind.EFFECT_STATE, move.generation(), 0, state);
    } else {
      Vectors state = completed(key, move.attitude(key), workspace.attitudeModes(normals, key));
      workspace.put(Kind.ATTITUDE_STATE, move.generation(), key, state);
    }
  }

  private Vectors completed(int key, Vectors moved, BorderModes modes) {
    double[] draft = job().workspace().get(Kind.DRAFT, plan.move().generation(), key + 1);
    return new Vectors(moved.x(), moved.p(), moved.w(), modes.added(draft, amplitudes));
  }
}
