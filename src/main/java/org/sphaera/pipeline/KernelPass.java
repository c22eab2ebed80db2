package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.sphaera.kernel.KnotSums;
import org.sphaera.kernel.PassResult;
import org.sphaera.kernel.ShardSums;
import org.sphaera.kernel.Tally;
import org.sphaera.store.Kind;

/**
 * The kernel-pass pipeline. Each shard updates its sources and sends its sums to the chunks of the
 * attitude that it touched; each chunk then solves its band, and the totals' key the effects.
 */
public record KernelPass(PassPlan plan) implements Stages<Serializable> {

  /** Runs a pass, and adds up its tallies. */
  public static PassResult run(Engine engine, PassPlan plan) {
    Workspace workspace = plan.move().job().workspace();
    int tallies = workspace.chunks().count() + 1;
    engine.run(new KernelPass(plan));
    Tally total = new Tally();
    if (plan.bordered()) {
      BorderUpdate update = BorderUpdate.of(plan, total);
      // The start-up moves the attitude alone, and needs the border only for its normals.
      if (plan.method() != PassPlan.Method.START_UP) {
        engine.run(update);
      }
    }
    if (plan.method() == PassPlan.Method.SYMMETRIC_GAUSS_SEIDEL) {
      engine.run(new Backward(plan, tallies++));
    }
    for (int i = 0; i < tallies; i++) {
      total.add(new Tally(workspace.get(Kind.TALLY, plan.move().generation(), i)));
    }
    return PassResult.of(total, !plan.cheap());
  }

  @Override
  public Job job() {
    return plan.move().job();
  }

  @Override
  public void sweep(int shard, ObjIntConsumer<Serializable> send) {
    Workspace workspace = job().workspace();
    ShardSums sums = new ShardTask(plan, shard).forward();
    // Every chunk has a step to take, so it must hear from some shard.
    KnotSums.split(
        workspace.shard(shard).knots(), workspace.chunks(), sums, shard == 0, send::accept);
    send.accept(EffectTask.Part.of(sums), TOTALS);
  }

  @Override
  public void gather(int key, List<Serializable> messages) {
    Tally tally =
        key == TOTALS
            ? new EffectTask(plan)
                .solve(messages.stream().map(EffectTask.Part.class::cast).toList())
            : new ChunkTask(plan, key).solve(messages.stream().map(KnotSums.class::cast).toList());
    job().workspace().put(Kind.TALLY, plan.move().generation(), key + 1, tally.values());
  }

  /** The second sweep of the symmetric kernel, which needs the solved attitude. */
  private record Backward(PassPlan plan, int tallyIndex) implements Stages<Tally> {
    @Override
    public Job job() {
      return plan.move().job();
    }

    @Override
    public void sweep(int shard, ObjIntConsumer<Tally> send) {
      send.accept(new ShardTask(plan, shard).backward(), TOTALS);
    }

    @Override
    public void gather(int key, List<Tally> tallies) {
      Tally total = new Tally();
      tallies.forEach(total::add);
      job().workspace().put(Kind.TALLY, plan.move().generation(), tallyIndex, total.values());
    }
  }
}
