package org.sphaera.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.sphaera.driver.Listener;

/** A progress bar that appears only if its stage lasts. In a log it takes a line now and then. */
final class StageBar implements Listener.Stage {
  /** The launcher knows whether standard error is a terminal; Java does not. */
  private static final boolean TERMINAL = Boolean.getBoolean("sphaera.terminal");

  private static final int WIDTH = 79;
  private static final int DELAY_MS = TERMINAL ? 1500 : 5000;
  private static final int REFRESH_MS = TERMINAL ? 300 : 10_000;

  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread painter;

  StageBar(PrintWriter err, String title, int total, IntSupplier done) {
    painter = new Thread(() -> paint(err, title, total, done), "progress");
    painter.setDaemon(true);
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

  private void paint(PrintWriter err, String title, int total, IntSupplier done) {
    if (endsWithin(DELAY_MS)) {
      return;
    }
    try (ProgressBar bar =
        new ProgressBarBuilder()
            .setTaskName(title)
            .setInitialMax(total)
            .startsFrom(done.getAsInt(), Duration.ofMillis(DELAY_MS))
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(REFRESH_MS)
            .setConsumer(new DelegatingProgressBarConsumer(line -> show(err, line), WIDTH))
            .build()) {
      while (!endsWithin(REFRESH_MS)) {
        bar.stepTo(done.getAsInt());
      }
    }
    if (TERMINAL) {
      err.print("\r" + " ".repeat(WIDTH) + "\r");
      err.flush();
    }
  }

  private void show(PrintWriter err, String line) {
    if (ended.getCount() > 0) {
      err.print(TERMINAL ? "\r" + line : line + System.lineSeparator());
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
