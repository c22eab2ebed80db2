package org.sphaera.work;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.sphaera.error.RunFailedException;

/**
 * Runs tasks on all processors, and hands their results over in the order of the tasks, on the
 * thread that submits them. Failures come in that order too, and no work goes on once it is closed.
 */
public final class InOrder<T> implements AutoCloseable {
  private static final int THREADS = Runtime.getRuntime().availableProcessors();

  /** Bounds the results that wait in memory for their turn. */
  private static final int AHEAD = 2 * THREADS;

  private final ExecutorService pool = Executors.newFixedThreadPool(THREADS);
  private final Deque<Future<T>> pending = new ArrayDeque<>();
  private final Consumer<T> results;

  public InOrder(Consumer<T> results) {
    this.results = results;
  }

  /** May first wait for an earlier task, and hand its result over. */
  public void submit(Supplier<T> task) {
    if (pending.size() == AHEAD) {
      handOver();
    }
    pending.add(pool.submit(task::get));
  }

  /** Hands over all results that are still to come. */
  public void drain() {
    while (!pending.isEmpty()) {
      handOver();
    }
  }

  @Override
  public void close() {
    pending.forEach(future -> future.cancel(false));
    Threads.finish(pool);
  }

  private void handOver() {
    try {
      results.accept(pending.remove().get());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailedException("interrupted; repeat the command to go on", e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }
}
