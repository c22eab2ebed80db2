package org.sphaera.pipeline.runner;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.util.construction.SplittableParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.sphaera.pipeline.task.Stages;

/** {@link Stages} as a Beam transform: shards, sweep, group by key, gather. */
public final class SweepAndGather<M extends Serializable> extends PTransform<PBegin, PDone> {
  /** The namespace of the counters. */
  static final String COUNTERS = "sphaera";

  private static final long serialVersionUID = 1;

  private final Work<M> work;
  private final int workers;
  private final Coder<Parcel<M>> coder;

  /** A message with its sender and its key, because a shuffle forgets the order. */
  public record Parcel<M extends Serializable>(int shard, int key, M message)
      implements Serializable {}

  /** What the tasks carry, in the form that suits the runner. */
  public interface Work<M extends Serializable> extends Serializable {
    Stages<M> stages();

    /** Runs a task. */
    default void run(Runnable task) {
      task.run();
    }

    /** How many tasks share the sweep. */
    default int tasks() {
      return stages().job().shards();
    }

    /** The shards that fall to a task. */
    default void forEachShard(int task, IntConsumer sweep) {
      sweep.accept(task);
    }

    /** The group that a key's messages are shuffled in. One task gathers all keys of a group. */
    default int group(int key) {
      return key;
    }

    /** Whether the runner takes a source as it is. */
    default boolean readsPrimitively() {
      return false;
    }
  }

  SweepAndGather(Work<M> work, int workers, Coder<Parcel<M>> coder) {
    this.work = work;
    this.workers = workers;
    this.coder = coder;
  }

  /** The coder for parcels that may leave the JVM. */
  public static <M extends Serializable> Coder<Parcel<M>> portableCoder() {
    return SerializableCoder.of(new TypeDescriptor<Parcel<M>>() {});
  }

  @Override
  public PDone expand(PBegin begin) {
    Read.Bounded<Integer> shards = Read.from(new ShardNumbers(work.tasks(), workers));
    PCollection<KV<Integer, Parcel<M>>> messages =
        begin
            .apply(
                "Shards",
                work.readsPrimitively()
                    ? new SplittableParDo.PrimitiveBoundedRead<>(shards)
                    : shards)
            .apply("Sweep", ParDo.of(new SweepFn<>(work)))
            .setCoder(KvCoder.of(VarIntCoder.of(), coder));
    if (!(work.stages() instanceof Stages.SweepOnly)) {
      messages.apply("Group", GroupByKey.create()).apply("Gather", ParDo.of(new GatherFn<>(work)));
    }
    return PDone.in(begin.getPipeline());
  }

  private static final class SweepFn<M extends Serializable>
      extends DoFn<Integer, KV<Integer, Parcel<M>>> {
    private static final long serialVersionUID = 1;
    private final Work<M> work;

    SweepFn(Work<M> work) {
      this.work = work;
    }

    @ProcessElement
    public void process(@Element Integer task, OutputReceiver<KV<Integer, Parcel<M>>> out) {
      work.run(() -> work.forEachShard(task, shard -> sweep(shard, out)));
    }

    private void sweep(int shard, OutputReceiver<KV<Integer, Parcel<M>>> out) {
      Stages<M> stages = work.stages();
      stages.sweep(
          shard,
          (message, key) -> {
            stages.count(message, (name, count) -> Metrics.counter(COUNTERS, name).inc(count));
            out.output(KV.of(work.group(key), new Parcel<>(shard, key, message)));
          });
    }
  }

  private static final class GatherFn<M extends Serializable>
      extends DoFn<KV<Integer, Iterable<Parcel<M>>>, Void> {
    private static final long serialVersionUID = 1;
    private final Work<M> work;

    GatherFn(Work<M> work) {
      this.work = work;
    }

    @ProcessElement
    public void process(@Element KV<Integer, Iterable<Parcel<M>>> group) {
      work.run(() -> gather(group.getValue()));
    }

    private void gather(Iterable<Parcel<M>> parcels) {
      Map<Integer, List<Parcel<M>>> byKey = new TreeMap<>();
      for (Parcel<M> parcel : parcels) {
        byKey.computeIfAbsent(parcel.key, key -> new ArrayList<>()).add(parcel);
      }
      byKey.forEach(
          (key, ofKey) -> {
            ofKey.sort(Comparator.comparingInt(Parcel::shard));
            work.stages().gather(key, ofKey.stream().map(Parcel::message).toList());
          });
    }
  }
}
