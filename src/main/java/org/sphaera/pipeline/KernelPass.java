package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.pass.KnotSums;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.pipeline.task.ChunkTask;
import org.sphaera.pipeline.task.CoarseCorrection;
import org.sphaera.pipeline.task.EffectTask;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.PassPlan;
import org.sphaera.pipeline.task.ShardTask;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.BinSums;
import org.sphaera.statistics.TimePattern;
import org.sphaera.store.codec.Kind;

/**
 * The kernel-pass pipeline. Each shard updates its sources and sends its sums to the chunks of the
 * attitude that it touched; each chunk then solves its band, and the totals' key the effects.
 */
public record KernelPass(PassPlan plan) implements Stages<KernelPass.Message> {

  /** What a shard sends on. The key decides the kind: totals go to {@link #TOTALS}. */
  public sealed interface Message extends Serializable {}

  /** A shard's sums for the knots of one chunk. */
  private record ToChunk(KnotSums sums) implements Message {}

  /** A shard's sums that concern all shards. */
  private record ToTotals(EffectTask.ShardTotals totals) implements Message {}

  /** A shard's residuals in one group of time bins, whose keys follow those of the chunks. */
  private record ToTimes(BinSums sums) implements Message {}

  /** Runs a pass, and adds up its tallies. */
  public static PassResult run(Engine engine, PassPlan plan) {
    Workspace workspace = plan.point().job().workspace();
    int tallies = workspace.chunks().count() + 1;
    engine.run(new KernelPass(plan));
    PassSums total = new PassSums();
    if (plan.hasCoarseSpace()) {
      CoarseCorrection update = CoarseCorrection.of(plan, total);
      // The start-up moves the attitude alone, and needs the coarse space only for its normals.
      if (plan.method() != PassPlan.Method.START_UP) {
        engine.run(update);
      }
    }
    if (plan.method() == PassPlan.Method.SYMMETRIC_GAUSS_SEIDEL) {
      engine.run(new Backward(plan, tallies++));
    }
    for (int i = 0; i < tallies; i++) {
      total.add(new PassSums(workspace.get(Kind.PASS_SUMS, plan.point().generation(), i)));
    }
    return PassResult.of(total, !plan.cheap());
  }

  @Override
  public Job job() {
    return plan.point().job();
  }

  @Override
  public String name() {
    return "pass-" + plan.point().generation();
  }

  @Override
  public void count(Message message, ObjLongConsumer<String> counters) {
    if (message instanceof ToTotals shard) {
      counters.accept(
          OBSERVATIONS, (long) shard.totals().passSums().get(PassSums.Sum.OBSERVATIONS));
    }
  }

  @Override
  public void sweep(int shard, ObjIntConsumer<Message> send) {
    Workspace workspace = job().workspace();
    ShardTask.Result result = new ShardTask(plan, shard).forward();
    ShardSums sums = result.sums();
    // Every chunk has a step to take, so it must hear from some shard.
    KnotSums.split(
        workspace.shard(shard).knots(),
        workspace.chunks(),
        sums,
        shard == 0,
        (part, chunk) -> send.accept(new ToChunk(part), chunk));
    send.accept(new ToTotals(EffectTask.ShardTotals.of(sums)), TOTALS);
    BinSums.Accumulator cells = result.timeCells();
    if (cells != null) {
      cells.forEachGroup(
          shard == 0,
          (part, group) -> send.accept(new ToTimes(part), workspace.chunks().count() + group));
    }
  }

  @Override
  public void gather(int key, List<Message> messages) {
    List<KnotSums> ofChunk = new ArrayList<>();
    List<BinSums> ofTimes = new ArrayList<>();
    List<EffectTask.ShardTotals> totals = new ArrayList<>();
    for (Message message : messages) {
      if (message instanceof ToChunk toChunk) {
        ofChunk.add(toChunk.sums());
      } else if (message instanceof ToTotals toTotals) {
        totals.add(toTotals.totals());
      } else if (message instanceof ToTimes toTimes) {
        ofTimes.add(toTimes.sums());
      }
    }
    if (!ofTimes.isEmpty()) {
      int group = key - job().workspace().chunks().count();
      TimePattern pattern = TimePattern.of(job().workspace().patternBins(), group, ofTimes);
      job().store().write(Kind.TIME_PATTERN, plan.point().generation(), group, pattern);
      return;
    }
    PassSums passSums =
        key == TOTALS
            ? new EffectTask(plan).solve(totals)
            : new ChunkTask(plan, key).solve(ofChunk);
    job().workspace().put(Kind.PASS_SUMS, plan.point().generation(), key + 1, passSums.values());
  }

  /** The second sweep of the symmetric kernel, which needs the solved attitude. */
  private record Backward(PassPlan plan, int sumsIndex) implements Stages<PassSums> {
    @Override
    public Job job() {
      return plan.point().job();
    }

    @Override
    public void sweep(int shard, ObjIntConsumer<PassSums> send) {
      send.accept(new ShardTask(plan, shard).backward(), TOTALS);
    }

    @Override
    public void gather(int key, List<PassSums> tallies) {
      PassSums total = new PassSums();
      tallies.forEach(total::add);
      job().workspace().put(Kind.PASS_SUMS, plan.point().generation(), sumsIndex, total.values());
    }
  }
}
