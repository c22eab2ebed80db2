package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.Shard;
import org.sphaera.kernel.ShardWeights;
import org.sphaera.kernel.Sums;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.store.Coverage;
import org.sphaera.store.Kind;
import org.sphaera.weights.AttitudeNoise;
import org.sphaera.weights.PrimarySelection;
import org.sphaera.weights.WeightChange;
import org.sphaera.weights.WeightSweep;

/**
 * The weight-update pipeline. Each shard refits its sources robustly and writes their weights; each
 * group of time bins then renews the attitude's excess noise, for the next update to use.
 */
public record WeightUpdate(TrialPoint point, PrimarySelection selection)
    implements Stages<Serializable> {

  public WeightChange run(Engine engine) {
    engine.run(this);
    return WeightChange.of(
        job().workspace().get(Kind.WEIGHT_SUMS, point.generation(), 0),
        selection.level().provisional());
  }

  @Override
  public Job job() {
    return point.job();
  }

  @Override
  public void sweep(int index, ObjIntConsumer<Serializable> send) {
    Workspace workspace = job().workspace();
    Shard shard = workspace.shard(index);
    int old = point.from().weights();
    ShardWeights before = workspace.weights(old, index);
    Coverage coverage = workspace.store().read(Kind.COVERAGE, Kind.DATA, index);
    WeightSweep sweep =
        new WeightSweep(
            shard.size(),
            coverage.alongScan() + coverage.acrossScan(),
            before,
            selection,
            workspace.noiseBins(),
            group -> workspace.attitudeNoise(old, group));
    DesignEquations equations =
        new DesignEquations(workspace.model(), shard, point.instrument(index, false), before);
    workspace.put(
        Kind.WEIGHTS,
        point.generation(),
        index,
        sweep.run(equations, workspace.store().observations(index), point.sources(index).point()));

    BitSet told = new BitSet();
    sweep.forEachPart(
        (part, group) -> {
          told.set(group);
          send.accept(part, group);
        });
    // Every group has a file to write, so it must hear from some shard.
    for (int group = 0; index == 0 && group < workspace.noiseBins().groups(); group++) {
      if (!told.get(group)) {
        send.accept(new AttitudeNoise.BinSums(new int[0], new double[0]), group);
      }
    }
    send.accept(sweep.sums, TOTALS);
  }

  @Override
  public void gather(int key, List<Serializable> messages) {
    Workspace workspace = job().workspace();
    if (key == TOTALS) {
      double[] total = new double[WeightChange.SUMS];
      messages.forEach(sums -> Sums.add((double[]) sums, total));
      workspace.put(Kind.WEIGHT_SUMS, point.generation(), 0, total);
    } else {
      List<AttitudeNoise.BinSums> parts =
          messages.stream().map(AttitudeNoise.BinSums.class::cast).toList();
      double[] before = workspace.attitudeNoise(point.from().weights(), key);
      workspace.put(
          Kind.ATTITUDE_NOISE, point.generation(), key, AttitudeNoise.update(before, parts));
    }
  }
}
