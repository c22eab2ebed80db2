package org.sphaera.pipeline.runner;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.io.BoundedSource;
import org.apache.beam.sdk.options.PipelineOptions;

/**
 * The numbers of the shards, dealt in turn into one split for each worker. Neighbouring shards take
 * about equally long, so the splits do too. More splits would only add to the cost of the shuffle,
 * and a {@code Reshuffle} a stage to every pass.
 */
final class ShardNumbers extends BoundedSource<Integer> {
  private static final long serialVersionUID = 1;

  /** Runners plan by size, and a shard stands for this much reading. */
  private static final long SHARD_BYTES = 16 << 20;

  private final int first;
  private final int stride;
  private final int shards;
  private final int splits;

  ShardNumbers(int shards, int workers) {
    this(0, 1, shards, Math.min(shards, workers));
  }

  private ShardNumbers(int first, int stride, int shards, int splits) {
    this.first = first;
    this.stride = stride;
    this.shards = shards;
    this.splits = splits;
  }

  @Override
  public List<ShardNumbers> split(long desiredBundleBytes, PipelineOptions options) {
    return IntStream.range(0, splits)
        .mapToObj(i -> new ShardNumbers(first + i * stride, stride * splits, shards, 1))
        .toList();
  }

  @Override
  public long getEstimatedSizeBytes(PipelineOptions options) {
    return SHARD_BYTES * shards / stride;
  }

  @Override
  public Coder<Integer> getOutputCoder() {
    return VarIntCoder.of();
  }

  @Override
  public BoundedReader<Integer> createReader(PipelineOptions options) {
    return new BoundedReader<>() {
      private int shard = first - stride;

      @Override
      public boolean start() {
        return advance();
      }

      @Override
      public boolean advance() {
        shard += stride;
        return shard < shards;
      }

      @Override
      public Integer getCurrent() {
        return shard;
      }

      @Override
      public BoundedSource<Integer> getCurrentSource() {
        return ShardNumbers.this;
      }

      @Override
      public void close() {}
    };
  }
}
