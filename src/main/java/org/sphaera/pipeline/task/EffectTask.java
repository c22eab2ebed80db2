package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Sums;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.calibration.CouplingSums;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.kernel.calibration.MimickedFrames;
import org.sphaera.kernel.coarse.CoarseBasis;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.pass.InstrumentNormals;
import org.sphaera.kernel.pass.NoiseDraws;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.kernel.prior.EffectPrior;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.statistics.TimePattern;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;

/** The part of a kernel pass that concerns all shards: their tallies, and the fitted effects. */
public record EffectTask(PassPlan plan) {

  private static final int NO_FILE = -1;

  /**
   * What a shard, or a block of shards, sends here. Arrays that a pass does not need are empty.
   *
   * @param file the shard whose files have the effects' blocks, if they are not here
   * @param coarse the sums for the coarse matrix
   */
  public record ShardTotals(
      PassSums passSums,
      double[] rightHandSide,
      double[] residual,
      InstrumentNormals.OfEffects normals,
      int file,
      Blocks coarse)
      implements Serializable {}

  /**
   * A shard's message. Its effects' blocks wait in files, because they are large with fine cells,
   * and the direct runner holds all messages of a pass at once.
   */
  public ShardTotals totals(int shard, ShardSums sums) {
    InstrumentNormals.OfEffects normals = sums.normals().effects();
    boolean any = normals.couplings().pairs().length + normals.frames().pairs().length > 0;
    if (any) {
      Store store = plan.point().job().store();
      store.write(Kind.SHARD_COUPLINGS, plan.point().generation(), shard, normals.couplings());
      store.write(Kind.SHARD_FRAMES, plan.point().generation(), shard, normals.frames());
    }
    return new ShardTotals(
        sums.passSums(),
        sums.rightHandSide().effects(),
        sums.residual().effects(),
        new InstrumentNormals.OfEffects(normals.diagonal(), Blocks.NONE, Blocks.NONE),
        any ? shard : NO_FILE,
        sums.normals().coarse());
  }

  /** The sum of some messages, in their order. */
  public ShardTotals addUp(List<ShardTotals> parts) {
    Job job = plan.point().job();
    int now = plan.point().generation();
    BlockSums couplings = new BlockSums(CouplingSums.length(job.problem().effects()));
    BlockSums frames = new BlockSums(MimickedFrames.length(job.problem().effects()));
    BlockSums coarse = new BlockSums(plan.space()::length);
    for (ShardTotals part : parts) {
      couplings.add(
          part.file == NO_FILE
              ? part.normals.couplings()
              : job.store().read(Kind.SHARD_COUPLINGS, now, part.file));
      frames.add(
          part.file == NO_FILE
              ? part.normals.frames()
              : job.store().read(Kind.SHARD_FRAMES, now, part.file));
      coarse.add(part.coarse);
    }
    return new ShardTotals(
        new PassSums(addUp(parts, part -> part.passSums.values())),
        addUp(parts, ShardTotals::rightHandSide),
        addUp(parts, ShardTotals::residual),
        new InstrumentNormals.OfEffects(
            addUp(parts, part -> part.normals.diagonal()), couplings.sums(), frames.sums()),
        NO_FILE,
        coarse.sums());
  }

  private static double[] addUp(List<ShardTotals> parts, Function<ShardTotals, double[]> array) {
    double[] total = new double[array.apply(parts.get(0)).length];
    parts.forEach(part -> Sums.add(array.apply(part), total));
    return total;
  }

  /**
   * Returns the block's own update, and leaves its tallies. With a coarse level, {@link #finish}
   * must follow.
   */
  public double[] solve(ShardTotals total) {
    TrialPoint point = plan.point();
    Workspace workspace = point.job().workspace();

    PassSums passSums = new PassSums();
    passSums.add(total.passSums);
    Effects effects = workspace.problem().effects();
    int size = effects.size();
    if (plan.writes(Extra.NORMALS)) {
      putNormals(total);
    }
    if (plan.cheap() && plan.writes(Extra.STATISTICS)) {
      IntStream.range(0, TimePattern.bins(workspace.problem()).groups())
          .forEach(group -> point.takeOver(Kind.TIME_PATTERN, group));
    }
    double[] base =
        plan.cheap() ? point.atBasePoint(Kind.EFFECT_RESIDUAL, 0, size) : new double[size];
    EffectBlock block = workspace.effectBlock(plan.after());
    if (plan.appliesLoad() && point.lane() < plan.load().effect().length) {
      base = block.function(plan.load().effect()[point.lane()]).clone();
    }
    for (int i = 0; i < size && plan.method() == Method.NOISE; i++) {
      base[i] = Math.sqrt(effects.priorWeight(i)) * NoiseDraws.sign(i, plan.draw());
    }
    EffectPrior prior = new EffectPrior(effects);
    prior.addResidual(point.effectsPoint(plan.cheap()), base);
    if (!plan.cheap()) {
      passSums.add(PassSums.Sum.Q, prior.addResidual(point.effectsPoint(false), new double[size]));
    }
    double[] rightHandSide = Sums.of(base, total.rightHandSide);
    double[] residual =
        plan.method() == Method.SYMMETRIC_GAUSS_SEIDEL
            ? Sums.of(base, total.residual)
            : rightHandSide;
    CgVectors solved = block.solve(point.effects(), rightHandSide, residual, passSums);
    if (plan.hasCoarseSpace()) {
      new CoarseTask(plan)
          .leave(Stages.TOTALS, share(block, rightHandSide), share(block, residual));
    }
    if (plan.fitsAttitude()) {
      point.put(Kind.EFFECT_STATE, 0, CgVectors.at(solved.x()));
    } else if (!plan.hasCoarseSpace()) {
      point.put(Kind.EFFECT_STATE, 0, solved);
    }
    if (plan.writes(Extra.BASE_POINT)) {
      point.put(Kind.EFFECT_BASE_POINT, 0, solved.x());
      point.put(Kind.EFFECT_RESIDUAL, 0, rightHandSide);
    }
    point.put(Kind.PASS_SUMS, 0, passSums.values());
    return solved.next();
  }

  /**
   * Adds the coarse correction to the update, writes the state, and returns the coarse level's
   * tallies.
   */
  public PassSums finish(double[] update) {
    TrialPoint point = plan.point();
    CoarseTask coarse = new CoarseTask(plan);
    if (plan.method() != Method.START_UP) {
      CoarseBasis modes = point.job().workspace().effectBlock(plan.after()).modes();
      point.put(
          Kind.EFFECT_STATE, 0, point.effects().withNext(modes.added(update, coarse.amplitudes())));
    }
    return coarse.finish();
  }

  /** The modes come first among the coarse columns. */
  private double[] share(EffectBlock block, double[] vector) {
    return Arrays.copyOf(block.modes().project(vector, 0), plan.space().size());
  }

  private void putNormals(ShardTotals total) {
    TrialPoint point = plan.point();
    Store store = point.job().store();
    Effects effects = point.job().problem().effects();
    store.write(Kind.COARSE_CELLS, point.generation(), 0, plan.cells().values());
    BlockSums coarse = new BlockSums(plan.space()::length);
    coarse.add(total.coarse);
    coarse.add(
        CoarseSpace.DENSE,
        CoarseSpace.DENSE,
        new EffectPrior(effects).corner(plan.space().dense()));
    store.write(Kind.COARSE_BLOCKS, point.generation(), 0, coarse.sums());
    if (plan.sumsEffects()) {
      InstrumentNormals.OfEffects sums = total.normals;
      point.put(Kind.EFFECT_NORMALS, 0, sums.diagonal());
      store.write(Kind.EFFECT_COUPLINGS, point.generation(), 0, sums.couplings());
      store.write(Kind.EFFECT_FRAMES, point.generation(), 0, sums.frames());
      point
          .job()
          .workspace()
          .effectBlock(
              point.generation(),
              () ->
                  new EffectBlock(
                      effects,
                      sums.diagonal(),
                      sums.couplings(),
                      sums.frames(),
                      plan.cells().chosen()));
    }
  }
}
