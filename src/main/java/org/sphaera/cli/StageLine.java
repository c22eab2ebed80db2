package org.sphaera.cli;

import java.io.PrintWriter;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.sphaera.astrometry.Tcb;
import org.sphaera.driver.Listener;
import org.sphaera.file.Words;
import org.sphaera.work.Threads;

/**
 * Shows how far a stage has come, once it has lasted. A terminal gets a bar that is redrawn, and a
 * log a plain line now and then.
 */
final class StageLine implements Listener.Stage {
  /** The launcher knows whether standard error is a terminal; Java does not. */
  private static final boolean TERMINAL = Boolean.getBoolean("sphaera.terminal");

  private static final int WIDTH = 79;
  private static final int BAR = 16;
  private static final int DELAY_MS = TERMINAL ? 1500 : 3000;
  private static final int REFRESH_MS = TERMINAL ? 300 : 10_000;

  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread painter;

  StageLine(PrintWriter err, String title, int total, IntSupplier done) {
    painter = Threads.daemons("progress").newThread(() -> paint(err, title, total, done));
    painter.start();
  }

  @Override
  public void close() {
    ended.countDown();
    try {
      painter.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static String text(String title, int total, int done, long seconds, boolean withBar) {
    int filled = (int) Math.min(BAR, BAR * (long) done / Math.max(1, total));
    String count =
        total > 1
            ? "%s%,d of %,d, "
                .formatted(
                    withBar ? "[" + "#".repeat(filled) + ".".repeat(BAR - filled) + "] " : "",
                    done,
                    total)
            : done > 1 ? "%,d so far, ".formatted(done) : "";
    return "%s: %s%d s".formatted(Words.shown(title), count, seconds);
  }

  private void paint(PrintWriter err, String title, int total, IntSupplier done) {
    long began = System.nanoTime();
    int wait = DELAY_MS;
    for (; !endsWithin(wait); wait = REFRESH_MS) {
      String line =
          text(title, total, done.getAsInt(), (System.nanoTime() - began) / Tcb.SECOND, TERMINAL);
      err.print(
          TERMINAL
              ? "\r" + (line + " ".repeat(WIDTH)).substring(0, WIDTH)
              : line + System.lineSeparator());
      err.flush();
    }
    if (TERMINAL && wait != DELAY_MS) {
      err.print("\r" + " ".repeat(WIDTH) + "\r");
      err.flush();
    }
  }

  private boolean endsWithin(int milliseconds) {
    try {
      return ended.await(milliseconds, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }
}
