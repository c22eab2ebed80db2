package org.sphaera.work;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * A step that may take long, for whoever watches this thread. Only the outermost step is shown, so
 * a reader or a writer can declare its own without knowing what it is a part of.
 */
public final class LongStep implements AutoCloseable {
  /** Hears of a step as it begins, and returns what ends it. A total of 0 is unknown. */
  @FunctionalInterface
  public interface Watcher {
    Runnable begin(String title, int total, IntSupplier done);
  }

  private static final Watcher NOBODY = (title, total, done) -> () -> {};
  private static final ThreadLocal<Watcher> WATCHER = ThreadLocal.withInitial(() -> NOBODY);

  private final Watcher watcher = WATCHER.get();
  private final Runnable end;

  private LongStep(String title, long total, LongSupplier done) {
    end = watcher.begin(title, saturated(total), () -> saturated(done.getAsLong()));
    WATCHER.set(NOBODY);
  }

  /** Does some work, whose steps a watcher hears of. */
  public static <T> T watched(Watcher watcher, Supplier<T> work) {
    Watcher before = WATCHER.get();
    WATCHER.set(watcher);
    try {
      return work.get();
    } finally {
      WATCHER.set(before);
    }
  }

  /** Does a step. {@code done} is asked from another thread, and may lag. */
  public static <T> T of(String title, long total, LongSupplier done, Supplier<T> step) {
    LongStep running = new LongStep(title, total, done);
    try (running) {
      return step.get();
    }
  }

  /** Does a step that ticks off its own parts. */
  public static void counted(String title, long total, Consumer<Runnable> step) {
    AtomicLong done = new AtomicLong();
    LongStep running = new LongStep(title, total, done::get);
    try (running) {
      step.accept(done::incrementAndGet);
    }
  }

  @Override
  public void close() {
    WATCHER.set(watcher);
    end.run();
  }

  private static int saturated(long count) {
    return (int) Math.min(count, Integer.MAX_VALUE);
  }
}
