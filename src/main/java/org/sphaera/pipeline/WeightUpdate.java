package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.ExactResiduals;
import org.sphaera.kernel.source.SourceResiduals;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.BinSums;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;
import org.sphaera.weights.AttitudeNoise;
import org.sphaera.weights.PrimarySelection;
import org.sphaera.weights.ShardReweighting;
import org.sphaera.weights.WeightSums;

/**
 * The weight-update pipeline. Each shard refits its sources robustly and writes their weights; each
 * group of time bins then renews the attitude's excess noise, for the next update to use.
 *
 * <p>If the base point has kept its residuals, the update predicts the present ones from them and
 * the linear model. Otherwise it computes them.
 *
 * @param robust false if the weights are to stay as they are, and only the sources that disagree
 *     with a prior catalogue are sought
 */
public record WeightUpdate(TrialPoint point, PrimarySelection selection, boolean robust)
    implements Stages.Summing<WeightUpdate.Message> {

  /** What a listener hears this stage called. */
  public static final String TITLE = "Weight update";

  /** What a shard sends on. The key decides the kind: totals go to {@link #TOTALS}. */
  public sealed interface Message extends Serializable {}

  private record ToBins(BinSums sums) implements Message {}

  private record ToTotals(WeightSums sums) implements Message {}

  public WeightSums run(Engine engine) {
    engine.run(this);
    return new WeightSums(job().workspace().get(Kind.WEIGHT_SUMS, point.generation(), 0));
  }

  @Override
  public Job job() {
    return point.job();
  }

  @Override
  public String name() {
    return "weights-" + point.generation();
  }

  @Override
  public void sweep(int index, ObjIntConsumer<Message> send) {
    Workspace workspace = job().workspace();
    int old = point.from().weights();
    Coverage coverage = workspace.store().read(Kind.COVERAGE, Kind.DATA, index);
    ShardReweighting update =
        new ShardReweighting(
            workspace.shard(index),
            coverage.measurements(),
            workspace.weights(old, index),
            selection,
            workspace.problem(),
            workspace.attitudeVariance(old),
            robust);
    SourceResiduals residuals =
        point.from().residuals() ? point.predictedResiduals(index) : computed(index);
    workspace.put(
        Kind.WEIGHTS,
        point.generation(),
        index,
        update.run(residuals, workspace.store().observations(index)));
    // Every group has a file to write, so it must hear from some shard.
    update
        .binSums()
        .forEachGroup(index == 0, (sums, group) -> send.accept(new ToBins(sums), group));
    send.accept(new ToTotals(update.sums()), TOTALS);
  }

  @Override
  public void count(Message message, ObjLongConsumer<String> counters) {
    if (message instanceof ToTotals shard) {
      counters.accept(OBSERVATIONS, shard.sums().measurements());
      counters.accept(OUTLIERS, shard.sums().outliers());
    }
  }

  @Override
  public Message addUp(List<Message> messages) {
    if (messages.get(0) instanceof ToBins) {
      return new ToBins(
          BinSums.of(messages.stream().map(message -> ((ToBins) message).sums).toList()));
    }
    WeightSums total = new WeightSums();
    messages.forEach(message -> total.add(((ToTotals) message).sums));
    return new ToTotals(total);
  }

  @Override
  public void gather(int key, List<Message> messages) {
    Workspace workspace = job().workspace();
    Message total = addUp(messages);
    if (total instanceof ToTotals all) {
      workspace.put(Kind.WEIGHT_SUMS, point.generation(), 0, all.sums.values());
    } else if (total instanceof ToBins group) {
      double[] before = workspace.attitudeNoise(point.from().weights(), key);
      workspace.put(
          Kind.ATTITUDE_NOISE,
          point.generation(),
          key,
          robust ? AttitudeNoise.update(before, List.of(group.sums)) : before);
    }
  }

  private SourceResiduals computed(int index) {
    Workspace workspace = job().workspace();
    DesignEquations equations =
        new DesignEquations(
            workspace.problem(),
            workspace.shard(index),
            point.instrument(workspace.shard(index), index, false),
            null);
    return new ExactResiduals(equations, point.sources(index).point());
  }
}
