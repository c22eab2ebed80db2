package org.sphaera.store;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.sphaera.error.RunFailedException;

/**
 * Work on many files that the driver spreads over its own processors. Results and failures come in
 * the order of the items, as from a plain loop, and no work goes on once a call has returned.
 */
public final class Threads {
  private static final int COUNT = Runtime.getRuntime().availableProcessors();

  /** Bounds the results that wait in memory for their turn. */
  private static final int AHEAD = 2 * COUNT;

  private Threads() {}

  public static void forEach(int items, IntConsumer work) {
    map(
        items,
        item -> {
          work.accept(item);
          return item;
        },
        item -> {});
  }

  /** Works on the items from 0 at once, and hands each result over on the calling thread. */
  public static <T> void map(int items, IntFunction<T> work, Consumer<T> results) {
    ExecutorService pool = Executors.newFixedThreadPool(COUNT);
    Deque<Future<T>> pending = new ArrayDeque<>();
    try {
      for (int next = 0; next < items || !pending.isEmpty(); ) {
        if (next < items && pending.size() < AHEAD) {
          int item = next++;
          pending.add(pool.submit(() -> work.apply(item)));
        } else {
          results.accept(result(pending.remove()));
        }
      }
    } finally {
      pending.forEach(future -> future.cancel(false));
      finish(pool);
    }
  }

  /** Waits for all that was given to a pool. */
  public static void finish(ExecutorService pool) {
    pool.shutdown();
    try {
      pool.awaitTermination(Long.MAX_VALUE, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      pool.shutdownNow();
      Thread.currentThread().interrupt();
    }
  }

  private static <T> T result(Future<T> future) {
    try {
      return future.get();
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
