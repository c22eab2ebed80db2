package org.sphaera.pipeline.task;

import java.io.Serializable;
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

    PassSums passSums = new PassSums();
    parts.forEach(part -> passSums.add(part.passSums));
    if (plan.writes(Extra.NORMALS)) {
      point.put(
          Kind.EFFECT_NORMALS,
          0,
          addUp(new double[workspace.problem().effects().size()], parts, ShardTotals::diagonal));
    }
    int size = workspace.problem().effects().size();
    double[] base =
        plan.cheap() ? point.atBasePoint(Kind.EFFECT_RESIDUAL, 0, size) : new double[size];
    if (plan.appliesLoad() && plan.load().effect()[point.lane()] >= 0) {
      base[plan.load().effect()[point.lane()]] = 1;
    }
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
          CoarseSums.of(
              block.basis(workspace.problem().coarseSpace()), rightHandSide, residual, 0, corner));
    }
    if (plan.method() == Method.START_UP) {
      point.put(Kind.EFFECT_STATE, 0, CgVectors.at(solved.x()));
    } else if (!plan.hasCoarseSpace()) {
      point.put(Kind.EFFECT_STATE, 0, solved);
    }
    if (plan.writes(Extra.BASE_POINT)) {
      point.put(Kind.EFFECT_BASE_POINT, 0, solved.x());
      point.put(Kind.EFFECT_RESIDUAL, 0, rightHandSide);
    }
    return passSums;
  }

  private static double[] addUp(
      double[] base, List<ShardTotals> parts, Function<ShardTotals, double[]> array) {
    double[] total = base.clone();
    parts.forEach(part -> Sums.add(array.apply(part), total));
    return total;
  }
}
