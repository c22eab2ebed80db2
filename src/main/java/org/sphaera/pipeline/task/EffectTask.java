package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.calibration.CoarseSums;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.store.codec.Kind;

/** The part of a kernel pass that concerns all shards: their tallies, and the fitted effects. */
public record EffectTask(PassPlan plan) {

  /** What a shard sends here. Arrays that a pass does not need are empty. */
  public record ShardTotals(
      PassSums passSums,
      double[] rightHandSide,
      double[] residual,
      double[] diagonal,
      double[] corner)
      implements Serializable {
    public static ShardTotals of(ShardSums sums) {
      return new ShardTotals(
          sums.passSums(),
          sums.rightHandSide().effects(),
          sums.residual().effects(),
          sums.normals().effects(),
          sums.normals().coarse().corner);
    }
  }

  public PassSums solve(List<ShardTotals> parts) {
    TrialPoint point = plan.point();
    Workspace workspace = point.job().workspace();
    int now = point.generation();
    PassSums passSums = new PassSums();
    parts.forEach(part -> passSums.add(part.passSums));
    if (plan.writes(Extra.NORMALS)) {
      workspace.put(
          Kind.EFFECT_NORMALS, now, 0, addUp(new double[0], parts, ShardTotals::diagonal));
    }
    double[] base =
        plan.cheap()
            ? workspace.get(Kind.EFFECT_RESIDUAL, point.from().basePoint(), 0)
            : new double[0];
    double[] rightHandSide = addUp(base, parts, ShardTotals::rightHandSide);
    double[] residual =
        plan.method() == Method.SYMMETRIC_GAUSS_SEIDEL
            ? addUp(base, parts, ShardTotals::residual)
            : rightHandSide;

    EffectBlock block = workspace.effectBlock(plan.after().normals());
    CgVectors solved = block.solve(point.effects(), rightHandSide, residual, passSums);
    if (plan.hasCoarseSpace()) {
      double[] corner = new double[parts.get(0).corner.length];
      parts.forEach(part -> Sums.add(part.corner, corner));
      CoarseCorrection.leavePartialUpdate(
          point,
          Stages.TOTALS,
          solved,
          CoarseSums.of(block.basis(workspace.coarseSpace()), rightHandSide, residual, 0, corner));
    }
    if (plan.method() == Method.START_UP) {
      workspace.put(Kind.EFFECT_STATE, now, 0, CgVectors.at(solved.x()));
    } else if (!plan.hasCoarseSpace()) {
      workspace.put(Kind.EFFECT_STATE, now, 0, solved);
    }
    if (plan.writes(Extra.BASE_POINT)) {
      workspace.put(Kind.EFFECT_BASE_POINT, now, 0, solved.x());
      workspace.put(Kind.EFFECT_RESIDUAL, now, 0, rightHandSide);
    }
    return passSums;
  }

  private double[] addUp(
      double[] base, List<ShardTotals> parts, Function<ShardTotals, double[]> array) {
    double[] total = Arrays.copyOf(base, plan.point().job().workspace().effects().size());
    parts.forEach(part -> Sums.add(array.apply(part), total));
    return total;
  }
}
