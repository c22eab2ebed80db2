package org.sphaera.pipeline.runner;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.ObjLongConsumer;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.coders.VarLongCoder;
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
import org.sphaera.pipeline.task.Workspaces;
import org.w3c.dom.Element;

/**
 * {@link Stages} as a Beam transform: shards, sweep, perhaps add up by blocks, group by key,
 * gather, and perhaps group again and finish.
 */
public final class SweepAndGather<M extends Serializable> extends PTransform<PBegin, PDone> {
  /** The namespace of the counters. */
  static final String COUNTERS = "sphaera";

  private static final long serialVersionUID = 1;

  /**
   * Sets the groups of two blocks apart, whatever their keys. It is odd, so that their remainders
   * differ too.
   */
  private static final long BLOCK_STEP = (1L << 32) + 1;

  private final Work<M> work;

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

    /** Adds what the worker itself has to tell, after a shard, to the runner's counters. */
    default void count(ObjLongConsumer<String> counters) {
      Workspaces.count(stages().job(), counters);
    }

    /** How many tasks share the sweep. */
    int tasks();

    /**
     * The shards that fall to a task. Neighbours take about equally long, so they are dealt in
     * turn.
     */
    default void forEachShard(int task, IntConsumer sweep) {
      for (int shard = task; shard < stages().job().shards(); shard += tasks()) {
        sweep.accept(shard);
      }
    }

    /** The group that a key's messages are shuffled in. One task gathers all keys of a group. */
    default long group(long key) {
      return key;
    }

    /** Waits for the pipeline's end, and throws what has made it fail. */
    default PipelineResult.State await(PipelineResult running) {
      return running.waitUntilFinish();
    }

    /** Whether the runner takes a source as it is. */
    default boolean readsPrimitively() {
      return false;
    }
  }

  SweepAndGather(Work<M> work, Coder<Parcel<M>> coder) {
    this.work = work;

    this.coder = coder;
  }

  /** The coder for parcels that may leave the JVM. */
  public static <M extends Serializable> Coder<Parcel<M>> portableCoder() {
    return SerializableCoder.of(new TypeDescriptor<Parcel<M>>() {});
  }

  @Override
  public PDone expand(PBegin begin) {
    Read.Bounded<Integer> shards = Read.from(new TaskNumbers(0, work.tasks()));
    PCollection<KV<Long, Parcel<M>>> messages =
        begin
            .apply(
                "Shards",
                work.readsPrimitively()
                    ? new SplittableParDo.PrimitiveBoundedRead<>(shards)
                    : shards)
            .apply("Sweep", ParDo.of(new SweepFn<>(work)))
            .setCoder(KvCoder.of(VarLongCoder.of(), coder));
    if (work.stages().block() > 1) {
      messages =
          messages
              .apply("Group blocks", GroupByKey.create())
              .apply("Add up", ParDo.of(new AddUpFn<>(work, false)))
              .setCoder(messages.getCoder());
    }
    if (work.stages().finishes()) {
      messages =
          messages
              .apply("Group first", GroupByKey.create())
              .apply("Begin", ParDo.of(new AddUpFn<>(work, true)))
              .setCoder(messages.getCoder());
    }
    if (!(work.stages() instanceof Stages.SweepOnly)) {
      messages.apply("Group", GroupByKey.create()).apply("Gather", ParDo.of(new GatherFn<>(work)));
    }
    return PDone.in(begin.getPipeline());
  }

  private static final class SweepFn<M extends Serializable>
      extends DoFn<Integer, KV<Long, Parcel<M>>> {
    private static final long serialVersionUID = 1;
    private final Work<M> work;

    SweepFn(Work<M> work) {
      this.work = work;
    }

    @ProcessElement
    public void process(@Element Integer task, OutputReceiver<KV<Long, Parcel<M>>> out) {
      work.run(() -> work.forEachShard(task, shard -> sweep(shard, out)));
    }

    private void sweep(int shard, OutputReceiver<KV<Long, Parcel<M>>> out) {
      Stages<M> stages = work.stages();
      long block = stages.block() > 1 ? shard / stages.block() : 0;
      stages.sweep(
          shard,
          (message, key) -> {
            stages.count(message, (name, count) -> Metrics.counter(COUNTERS, name).inc(count));
            out.output(
                KV.of(work.group(key + BLOCK_STEP * block), new Parcel<>(shard, key, message)));
          });
      work.count((name, count) -> Metrics.counter(COUNTERS, name).inc(count));
    }
  }

  /** The parcels of each key and block of shards, in the order of their shards. */
  private static <M extends Serializable> Collection<List<Parcel<M>>> sorted(
      Iterable<Parcel<M>> parcels, int block) {
    Map<Long, List<Parcel<M>>> groups = new TreeMap<>();
    parcels.forEach(
        parcel ->
            groups
                .computeIfAbsent(
                    parcel.key + BLOCK_STEP * (parcel.shard / block), key -> new ArrayList<>())
                .add(parcel));
    groups.values().forEach(group -> group.sort(Comparator.comparingInt(Parcel::shard)));
    return groups.values();
  }

  private static <M extends Serializable> List<M> messages(List<Parcel<M>> parcels) {
    return parcels.stream().map(Parcel::message).toList();
  }

  /** Makes one message of several: those of a block, or all of a key that it begins. */
  private static final class AddUpFn<M extends Serializable>
      extends DoFn<KV<Long, Iterable<Parcel<M>>>, KV<Long, Parcel<M>>> {
    private static final long serialVersionUID = 1;
    private final Work<M> work;

    private final boolean begins;

    AddUpFn(Work<M> work, boolean begins) {
      this.work = work;
      this.begins = begins;
    }

    @ProcessElement
    public void process(
        @Element KV<Long, Iterable<Parcel<M>>> group, OutputReceiver<KV<Long, Parcel<M>>> out) {
      work.run(
          () -> {
            Stages<M> stages = work.stages();
            for (List<Parcel<M>> block :
                sorted(group.getValue(), begins ? Integer.MAX_VALUE : stages.block())) {
              Parcel<M> first = block.get(0);
              M sum =
                  begins ? stages.begin(first.key, messages(block)) : stages.addUp(messages(block));
              out.output(KV.of(work.group(first.key), new Parcel<>(first.shard, first.key, sum)));
            }
          });
    }
  }

  private static final class GatherFn<M extends Serializable>
      extends DoFn<KV<Long, Iterable<Parcel<M>>>, Void> {
    private static final long serialVersionUID = 1;
    private final Work<M> work;

    GatherFn(Work<M> work) {
      this.work = work;
    }

    @ProcessElement
    public void process(@Element KV<Long, Iterable<Parcel<M>>> group) {
      work.run(
          () -> {
            for (List<Parcel<M>> ofKey : sorted(group.getValue(), Integer.MAX_VALUE)) {
              if (work.stages().finishes()) {
                work.stages().finish(ofKey.get(0).key, ofKey.get(0).message);
              } else {
                work.stages().gather(ofKey.get(0).key, messages(ofKey));
              }
            }
          });
    }
  }
}
