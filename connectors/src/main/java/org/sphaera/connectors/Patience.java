package org.sphaera.connectors;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;

/**
 * Repeats requests that fail for a passing reason, with random pauses that double. A store that has
 * never answered gets little time, because its address is more likely wrong than away.
 */
final class Patience {
  private static final Duration AT_FIRST = Duration.ofSeconds(3);
  private static final Duration ONCE_KNOWN = Duration.ofMinutes(2);
  private static final long FIRST_PAUSE_MS = 50;
  private static final long LONGEST_PAUSE_MS = 2000;

  private final Predicate<Exception> passing;
  private volatile boolean known;

  /** A request that is safe to repeat. */
  interface Request<T> {
    T send() throws IOException;
  }

  Patience(Predicate<Exception> passing) {
    this.passing = passing;
  }

  <T> T call(Request<T> request) throws IOException {
    long began = System.nanoTime();
    for (long pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      try {
        T answer = request.send();
        known = true;
        return answer;
      } catch (IOException | RuntimeException e) {
        Duration limit = known ? ONCE_KNOWN : AT_FIRST;
        if (!passing.test(e) || System.nanoTime() - began > limit.toNanos()) {
          throw e;
        }
      }
      try {
        Thread.sleep(ThreadLocalRandom.current().nextLong(pause / 2, pause));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
    }
  }
}
