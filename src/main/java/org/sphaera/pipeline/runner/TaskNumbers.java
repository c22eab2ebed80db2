package org.sphaera.pipeline.runner;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.io.BoundedSource;
import org.apache.beam.sdk.options.PipelineOptions;

/**
 * The numbers of a sweep's tasks, each in a split of its own. There is one task for each worker:
 * more would only add to the cost of the shuffle, and a {@code Reshuffle} a stage to every pass.
 */
final class TaskNumbers extends BoundedSource<Integer> {
  private static final long serialVersionUID = 1;

  /** Runners plan by size, and a task stands for at least this much reading. */
  private static final long TASK_BYTES = 16 << 20;

  private final int from;
  private final int to;

  TaskNumbers(int from, int to) {
    this.from = from;
    this.to = to;
  }

  @Override
  public List<TaskNumbers> split(long desiredBundleBytes, PipelineOptions options) {
    return IntStream.range(from, to).mapToObj(task -> new TaskNumbers(task, task + 1)).toList();
  }

  @Override
  public long getEstimatedSizeBytes(PipelineOptions options) {
    return TASK_BYTES * (to - from);
  }

  @Override
  public Coder<Integer> getOutputCoder() {
    return VarIntCoder.of();
  }

  @Override
  public BoundedReader<Integer> createReader(PipelineOptions options) {
    return new BoundedReader<>() {
      private int task = from - 1;

      @Override
      public boolean start() {
        return advance();
      }

      @Override
      public boolean advance() {
        return ++task < to;
      }

      @Override
      public Integer getCurrent() {
        return task;
      }

      @Override
      public BoundedSource<Integer> getCurrentSource() {
        return TaskNumbers.this;
      }

      @Override
      public void close() {}
    };
  }
}
