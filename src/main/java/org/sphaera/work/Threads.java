package org.sphaera.work;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Work on many files that the driver spreads over its own processors. Results and failures come in
 * the order of the items, as from a plain loop, and no work goes on once a call has returned.
 */
public final class Threads {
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
    try (InOrder<T> tasks = new InOrder<>(results)) {
      IntStream.range(0, items).forEachOrdered(item -> tasks.submit(() -> work.apply(item)));
      tasks.drain();
    }
  }

  /** Makes threads of a name that do not keep the JVM alive. */
  public static ThreadFactory daemons(String name) {
    return work -> {
      Thread thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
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
}
