package org.sphaera.pipeline;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.io.BoundedSource;
import org.apache.beam.sdk.options.PipelineOptions;

/**
 * The numbers of the shards, each in a split of its own. {@code Create} would make a few large
 * bundles, and a {@code Reshuffle} to spread them would cost a stage in every pass.
 */
final class ShardNumbers extends BoundedSource<Integer> {
  private static final long serialVersionUID = 1;

  /** Runners plan by size, and a shard stands for this much reading. */
  private static final long SHARD_BYTES = 16 << 20;

  private final int from;
  private final int to;

  ShardNumbers(int from, int to) {
    this.from = from;
    this.to = to;
  }

  @Override
  public List<ShardNumbers> split(long desiredBundleBytes, PipelineOptions options) {
    return IntStream.range(from, to).mapToObj(shard -> new ShardNumbers(shard, shard + 1)).toList();
  }

  @Override
  public long getEstimatedSizeBytes(PipelineOptions options) {
    return (to - from) * SHARD_BYTES;
  }

  @Override
  public Coder<Integer> getOutputCoder() {
    return VarIntCoder.of();
  }

  @Override
  public BoundedReader<Integer> createReader(PipelineOptions options) {
    return new BoundedReader<>() {
      private int shard = from - 1;

      @Override
      public boolean start() {
        return advance();
      }

      @Override
      public boolean advance() {
        return ++shard < to;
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
