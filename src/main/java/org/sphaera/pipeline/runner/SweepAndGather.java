package org.sphaera.pipeline.runner;

import java.io.Serializable;
import java.util.Comparator;
import java.util.stream.StreamSupport;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.sphaera.pipeline.task.Stages;

/** {@link Stages} as a Beam transform: shards, sweep, group by key, gather. */
final class SweepAndGather<M extends Serializable> extends PTransform<PBegin, PDone> {
  private static final long serialVersionUID = 1;

  private final Stages<M> stages;

  private final int workers;
  private final Coder<Parcel<M>> coder;

  /** A message with its sender, because a shuffle forgets the order. */
  record Parcel<M extends Serializable>(int shard, M message) implements Serializable {}

  SweepAndGather(Stages<M> stages, int workers, Coder<Parcel<M>> coder) {
    this.stages = stages;
    this.workers = workers;
    this.coder = coder;
  }

  /** The coder for parcels that may leave the JVM. */
  static <M extends Serializable> Coder<Parcel<M>> portableCoder() {
    return SerializableCoder.of(new TypeDescriptor<Parcel<M>>() {});
  }

  @Override
  public PDone expand(PBegin begin) {
    begin
        .apply("Shards", Read.from(new ShardNumbers(stages.job().shards(), workers)))
        .apply("Sweep", ParDo.of(new SweepFn<>(stages)))
        .setCoder(KvCoder.of(VarIntCoder.of(), coder))
        .apply("Group", GroupByKey.create())
        .apply("Gather", ParDo.of(new GatherFn<>(stages)));
    return PDone.in(begin.getPipeline());
  }

  private static final class SweepFn<M extends Serializable>
      extends DoFn<Integer, KV<Integer, Parcel<M>>> {
    private static final long serialVersionUID = 1;
    private final Stages<M> stages;

    SweepFn(Stages<M> stages) {
      this.stages = stages;
    }

    @ProcessElement
    public void process(@Element Integer shard, OutputReceiver<KV<Integer, Parcel<M>>> out) {
      stages.sweep(shard, (message, key) -> out.output(KV.of(key, new Parcel<>(shard, message))));
    }
  }

  private static final class GatherFn<M extends Serializable>
      extends DoFn<KV<Integer, Iterable<Parcel<M>>>, Void> {
    private static final long serialVersionUID = 1;
    private final Stages<M> stages;

    GatherFn(Stages<M> stages) {
      this.stages = stages;
    }

    @ProcessElement
    public void process(@Element KV<Integer, Iterable<Parcel<M>>> group) {
      stages.gather(
          group.getKey(),
          StreamSupport.stream(group.getValue().spliterator(), false)
              .sorted(Comparator.comparingInt(Parcel::shard))
              .map(Parcel::message)
              .toList());
    }
  }
}
