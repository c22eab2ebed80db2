package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.sphaera.kernel.Border;
import org.sphaera.kernel.EffectBlock;
import org.sphaera.kernel.ShardSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.Tally;
import org.sphaera.kernel.Vectors;
import org.sphaera.pipeline.PassPlan.Extra;
import org.sphaera.pipeline.PassPlan.Method;
import org.sphaera.store.Kind;

/** The part of a kernel pass that concerns all shards: their tallies, and the fitted effects. */
record EffectTask(PassPlan plan) {

  /** What a shard sends here. Arrays that a pass does not need are empty. */
  record Part(
      Tally tally, double[] rightHandSide, double[] residual, double[] diagonal, double[] corner)
      implements Serializable {
    static Part of(ShardSums sums) {
      return new Part(
          sums.tally(),
          sums.rightHandSide().effects(),
          sums.residual().effects(),
          sums.normals().effects(),
          sums.normals().border().corner);
    }
  }

  Tally solve(List<Part> parts) {
    Move move = plan.move();
    Workspace workspace = move.job().workspace();
    int now = move.generation();
    Tally tally = new Tally();
    parts.forEach(part -> tally.add(part.tally));
    if (plan.writes(Extra.NORMALS)) {
      workspace.put(Kind.EFFECT_NORMALS, now, 0, addUp(new double[0], parts, Part::diagonal));
    }
    double[] base =
        plan.cheap() ? workspace.get(Kind.EFFECT_RESIDUAL, move.from().anchor(), 0) : plan.force();
    double[] rightHandSide = addUp(base, parts, Part::rightHandSide);
    double[] residual =
        plan.method() == Method.SYMMETRIC_GAUSS_SEIDEL
            ? addUp(base, parts, Part::residual)
            : rightHandSide;

    EffectBlock block = workspace.effectBlock(plan.after().normals());
    Vectors solved = block.solve(move.effects(), rightHandSide, residual, tally);
    if (plan.bordered()) {
      double[] corner = new double[parts.get(0).corner.length];
      parts.forEach(part -> Sums.add(part.corner, corner));
      BorderUpdate.draft(
          move,
          Stages.TOTALS,
          solved,
          Border.of(block.modes(), rightHandSide, residual, 0, corner));
    }
    if (plan.method() == Method.START_UP) {
      workspace.put(Kind.EFFECT_STATE, now, 0, Vectors.at(solved.x()));
    } else if (!plan.bordered()) {
      workspace.put(Kind.EFFECT_STATE, now, 0, solved);
    }
    if (plan.writes(Extra.ANCHOR)) {
      workspace.put(Kind.EFFECT_ANCHOR, now, 0, solved.x());
      workspace.put(Kind.EFFECT_RESIDUAL, now, 0, rightHandSide);
    }
    return tally;
  }

  private double[] addUp(double[] base, List<Part> parts, Function<Part, double[]> array) {
    double[] total = Arrays.copyOf(base, plan.move().job().workspace().effects().size());
    parts.forEach(part -> Sums.add(array.apply(part), total));
    return total;
  }
}
