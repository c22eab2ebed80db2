package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.calibration.CoarseSums;
import org.sphaera.kernel.calibration.CouplingSums;
import org.sphaera.kernel.calibration.Couplings;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.kernel.prior.EffectPrior;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.store.codec.Kind;

/** The part of a kernel pass that concerns all shards: their tallies, and the fitted effects. */
public record EffectTask(PassPlan plan) {

  private static final int NO_FILE = -1;

  /**
   * What a shard, or a block of shards, sends here. Arrays that a pass does not need are empty.
   *
   * @param couplingsFile the shard whose file has the couplings, if they are not here
   */
  public record ShardTotals(
      PassSums passSums,
      double[] rightHandSide,
      double[] residual,
      double[] diagonal,
      Couplings couplings,
      int couplingsFile,
      double[] corner)
      implements Serializable {}

  /**
   * A shard's message. Its couplings wait in a file, because they are large with fine cells, and
   * the direct runner holds all messages of a pass at once.
   */
  public ShardTotals totals(int shard, ShardSums sums) {
    Couplings couplings = sums.normals().couplings().sums();
    boolean any = couplings.pairs().length > 0;
    if (any) {
      plan.point()
          .job()
          .store()
          .write(Kind.SHARD_COUPLINGS, plan.point().generation(), shard, couplings);
    }
    return new ShardTotals(
        sums.passSums(),
        sums.rightHandSide().effects(),
        sums.residual().effects(),
        sums.normals().effects(),
        Couplings.NONE,
        any ? shard : NO_FILE,
        sums.normals().coarse().corner);
  }

  /** The sum of some messages, in their order. */
  public ShardTotals addUp(List<ShardTotals> parts) {
    Job job = plan.point().job();
    CouplingSums couplings = new CouplingSums(job.problem().effects());
    for (ShardTotals part : parts) {
      couplings.add(
          part.couplingsFile == NO_FILE
              ? part.couplings
              : job.store()
                  .read(Kind.SHARD_COUPLINGS, plan.point().generation(), part.couplingsFile));
    }
    return new ShardTotals(
        new PassSums(addUp(parts, part -> part.passSums.values())),
        addUp(parts, ShardTotals::rightHandSide),
        addUp(parts, ShardTotals::residual),
        addUp(parts, ShardTotals::diagonal),
        couplings.sums(),
        NO_FILE,
        addUp(parts, ShardTotals::corner));
  }

  private static double[] addUp(List<ShardTotals> parts, Function<ShardTotals, double[]> array) {
    double[] total = new double[array.apply(parts.get(0)).length];
    parts.forEach(part -> Sums.add(array.apply(part), total));
    return total;
  }

  public PassSums solve(ShardTotals total) {
    TrialPoint point = plan.point();
    Workspace workspace = point.job().workspace();

    PassSums passSums = new PassSums();
    passSums.add(total.passSums);
    Effects effects = workspace.problem().effects();
    int size = effects.size();
    if (plan.writes(Extra.NORMALS)) {
      putNormals(Kind.EFFECT_NORMALS, total.diagonal);
      if (effects.coupled()) {
        putNormals(Kind.EFFECT_COUPLINGS, total.couplings);
      }
      if (!plan.exact()) {
        workspace.keepEffectBlock(plan.alike().normals(), point.generation());
      }
    }
    double[] base =
        plan.exact() ? new double[size] : point.atBasePoint(Kind.EFFECT_RESIDUAL, 0, size);
    if (plan.appliesLoad() && plan.load().effect()[point.lane()] >= 0) {
      base[plan.load().effect()[point.lane()]] = 1;
    }
    EffectPrior prior = new EffectPrior(effects);
    prior.addResidual(point.effectsPoint(!plan.exact()), base);
    if (!plan.cheap()) {
      passSums.add(PassSums.Sum.Q, prior.addResidual(point.effectsPoint(false), new double[size]));
    }
    double[] rightHandSide = Sums.of(base, total.rightHandSide);
    double[] residual =
        plan.method() == Method.SYMMETRIC_GAUSS_SEIDEL
            ? Sums.of(base, total.residual)
            : rightHandSide;

    EffectBlock block = workspace.effectBlock(plan.after().normals());
    CgVectors solved = block.solve(point.effects(), rightHandSide, residual, passSums);
    if (plan.hasCoarseSpace()) {
      double[] corner = total.corner.clone();
      if (plan.makesCoarseSpace()) {
        prior.addToCorner(corner, workspace.problem().coarseSpace().columns());
      }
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

  /** The matrix is only a preconditioner, so a pass that does not sum it takes the last one. */
  private <T> void putNormals(Kind<T> kind, T summed) {
    TrialPoint point = plan.point();
    point.put(
        kind,
        0,
        plan.exact() ? summed : point.job().workspace().get(kind, plan.alike().normals(), 0));
  }
}
