package org.sphaera.pipeline.runner;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads of the direct runner at work on one pipeline. They take the shards as they become
 * free, and none leaves a stage before the others: the runner would have an idle thread poll for
 * work without a pause, at the cost of those that still have some.
 */
public final class Crew {
  private final int shards;
  private final AtomicInteger nextShard = new AtomicInteger();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private int working;

  public Crew(int shards) {
    this.shards = shards;
  }

  /** Sweeps shards until none is left, or a sweep has failed. */
  public void takeShards(IntConsumer sweep) {
    try {
      for (int shard = nextShard.getAndIncrement();
          shard < shards;
          shard = nextShard.getAndIncrement()) {
        sweep.accept(shard);
      }
    } finally {
      nextShard.set(shards);
    }
  }

  /** Runs a task, and waits for all others that have begun. */
  public void work(Runnable task) {
    begin();
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      throw e;
    } finally {
      end();
    }
  }

  /** What the first task to fail has thrown. */
  public Optional<Throwable> failure() {
    return Optional.ofNullable(failure.get());
  }

  private synchronized void begin() {
    working++;
  }

  private synchronized void end() {
    working--;
    notifyAll();
    try {
      while (working > 0) {
        wait();
      }
    } catch (InterruptedException cancelled) {
      Thread.currentThread().interrupt();
    }
  }
}
