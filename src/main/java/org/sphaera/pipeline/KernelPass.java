package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.operator.ShardOperator;
import org.sphaera.kernel.pass.KnotSums;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.pipeline.task.ChunkTask;
import org.sphaera.pipeline.task.EffectTask;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.OperatorFiles;
import org.sphaera.pipeline.task.PassPlan;
import org.sphaera.pipeline.task.ShardTask;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.pipeline.task.Workspaces;
import org.sphaera.statistics.BinSums;
import org.sphaera.statistics.TimePattern;
import org.sphaera.store.codec.Kind;

/**
 * The kernel-pass pipeline. Each shard updates its sources and sends its sums to the chunks of the
 * attitude that it touched; each chunk then solves its band, and the totals' key the effects. With
 * a coarse level, a last stage corrects their updates.
 *
 * @param plans one for the solution; or in a solve for covariances, one cheap pass for each
 *     right-hand side, which share the reading of the operator
 */
public record KernelPass(List<PassPlan> plans) implements Stages.Summing<KernelPass.Message> {
  /** What a shard sends on. The key decides the kind: totals go to {@link #TOTALS}. */
  public sealed interface Message extends Serializable {}

  /** A shard's sums for the knots of one chunk. */
  private record ToChunk(KnotSums sums) implements Message {}

  /** A shard's sums that concern all shards. */
  private record ToTotals(EffectTask.ShardTotals totals) implements Message {}

  /** A shard's residuals in one group of time bins, whose keys follow those of the chunks. */
  private record ToTimes(BinSums sums) implements Message {}

  /** A block's update before the coarse correction. */
  private record Begun(double[] update) implements Message {}

  /** Runs the pass, and adds up each plan's tallies. */
  public List<PassResult> run(Engine engine) {
    PassPlan first = plans.get(0);
    int tallies = chunks() + (finishes() ? 2 : 1);
    engine.run(this);
    List<PassSums> totals = Stream.generate(PassSums::new).limit(plans.size()).toList();

    if (first.method() == PassPlan.Method.SYMMETRIC_GAUSS_SEIDEL) {
      engine.run(new Backward(first, tallies++));
    }
    for (int i = 0; i < plans.size(); i++) {
      for (int tally = 0; tally < tallies; tally++) {
        totals.get(i).add(new PassSums(plans.get(i).point().get(Kind.PASS_SUMS, tally)));
      }
    }
    return totals.stream().map(total -> PassResult.of(total, !first.cheap())).toList();
  }

  @Override
  public Job job() {
    return plans.get(0).point().job();
  }

  @Override
  public String name() {
    return "pass-" + plans.get(0).point().generation();
  }

  @Override
  public long shuffleBytes() {
    return plans.get(0).extras().contains(PassPlan.Extra.NORMALS)
        ? Workspaces.shuffleOfNormals(job().workspace())
        : 0;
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
    PassPlan first = plans.get(0);
    ShardOperator operator =
        first.cheap()
            ? first.operator().ofShard(new OperatorFiles(workspace, first.point().from(), shard))
            : null;
    List<ShardTask.Result> drawn =
        first.method() == PassPlan.Method.NOISE ? ShardTask.noise(plans, shard) : List.of();
    for (int i = 0; i < plans.size(); i++) {
      int plan = i;
      ShardTask task = new ShardTask(plans.get(plan), shard);
      // The plans' keys are interleaved.
      send(
          shard,
          operator != null
              ? task.cheap(operator)
              : drawn.isEmpty() ? task.exact() : drawn.get(plan),
          (message, key) -> send.accept(message, key * plans.size() + plan));
    }
  }

  private void send(int shard, ShardTask.Result result, ObjIntConsumer<Message> send) {
    // Every chunk has a step to take, so it must hear from some shard.
    KnotSums.split(
        job().workspace().shard(shard).knots(),
        job().problem().chunks(),
        result.sums(),
        shard == 0,
        (part, chunk) -> send.accept(new ToChunk(part), chunk));
    send.accept(new ToTotals(new EffectTask(plans.get(0)).totals(shard, result.sums())), TOTALS);
    BinSums.Accumulator cells = result.timeCells();
    if (cells != null) {
      cells.forEachGroup(
          shard == 0, (part, group) -> send.accept(new ToTimes(part), chunks() + group));
    }
  }

  @Override
  public Message addUp(List<Message> messages) {
    if (messages.get(0) instanceof ToChunk) {
      return new ToChunk(KnotSums.of(knotSums(messages)));
    }
    return messages.get(0) instanceof ToTimes
        ? new ToTimes(BinSums.of(binSums(messages)))
        : new ToTotals(totals(messages));
  }

  @Override
  public void gather(int interleaved, List<Message> messages) {
    begin(interleaved, messages);
  }

  @Override
  public boolean finishes() {
    return plans.get(0).hasCoarseSpace();
  }

  @Override
  public Message begin(int interleaved, List<Message> messages) {
    PassPlan plan = plans.get(Math.floorMod(interleaved, plans.size()));
    int key = Math.floorDiv(interleaved, plans.size());
    if (key >= chunks()) {
      TimePattern pattern =
          TimePattern.of(TimePattern.bins(job().problem()), key - chunks(), binSums(messages));
      job().store().write(Kind.TIME_PATTERN, plan.point().generation(), key - chunks(), pattern);
      return new Begun(new double[0]);
    }
    return new Begun(
        key == TOTALS
            ? new EffectTask(plan).solve(totals(messages))
            : new ChunkTask(plan, key).solve(knotSums(messages)));
  }

  @Override
  public void finish(int interleaved, Message begun) {
    PassPlan plan = plans.get(Math.floorMod(interleaved, plans.size()));
    int key = Math.floorDiv(interleaved, plans.size());
    if (key == TOTALS) {
      plan.point()
          .put(
              Kind.PASS_SUMS,
              chunks() + 1,
              new EffectTask(plan).finish(((Begun) begun).update).values());
    } else if (key < chunks()) {
      new ChunkTask(plan, key).finish(((Begun) begun).update);
    }
  }

  /** The first plan serves for all, because only a pass with a single plan sums couplings. */
  private EffectTask.ShardTotals totals(List<Message> messages) {
    return new EffectTask(plans.get(0))
        .addUp(messages.stream().map(message -> ((ToTotals) message).totals).toList());
  }

  private static List<KnotSums> knotSums(List<Message> messages) {
    return messages.stream().map(message -> ((ToChunk) message).sums).toList();
  }

  private static List<BinSums> binSums(List<Message> messages) {
    return messages.stream().map(message -> ((ToTimes) message).sums).toList();
  }

  private int chunks() {
    return job().problem().chunks().count();
  }

  /** The second sweep of the symmetric kernel, which needs the solved attitude. */
  private record Backward(PassPlan plan, int sumsIndex) implements Stages.Summing<PassSums> {
    @Override
    public Job job() {
      return plan.point().job();
    }

    @Override
    public void sweep(int shard, ObjIntConsumer<PassSums> send) {
      send.accept(new ShardTask(plan, shard).backward(), TOTALS);
    }

    @Override
    public PassSums addUp(List<PassSums> tallies) {
      PassSums total = new PassSums();
      tallies.forEach(total::add);
      return total;
    }

    @Override
    public void gather(int key, List<PassSums> tallies) {
      plan.point().put(Kind.PASS_SUMS, sumsIndex, addUp(tallies).values());
    }
  }
}
