package org.sphaera.store.claim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.FileFailures;
import org.sphaera.file.Folders;
import org.sphaera.store.codec.Fence;

/**
 * The claim on a directory that has no file locks: a small file in {@code leases/}, which its
 * driver writes again five times a term. A lease that has not been renewed for a term is a dead
 * driver's, and the next driver deletes it.
 *
 * <p>A driver always writes its own lease before it lists the others, so of two that come at once
 * at least one sees the other. That needs consistent listings, but no conditional write. Ages are
 * differences of the store's own time stamps, so no two clocks are compared. A driver that could
 * not renew in time, because it or the store stood still, checks in the same way that nobody came.
 */
public final class Lease implements Claim {
  /** How long a dead driver keeps others out. */
  public static final Duration TERM = Duration.ofSeconds(10);

  private static final int RENEWALS_PER_TERM = 5;

  private final Path root;
  private final Fence fence;
  private final Path file;
  private final long termMs;
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread onExit = new Thread(this::releaseInHaste, "lease release");
  private long renewedNanos;
  private boolean lost;

  private Lease(Path root, Duration term) {
    this.root = root;
    fence = Fence.create(root);
    file = root.resolve(Fence.LEASES).resolve(fence.attempt());
    termMs = term.toMillis();
  }

  /** Takes the lease, after waiting out a dead driver's. A living one's is refused. */
  public static Lease acquire(Path root, Duration term) {
    Lease lease = new Lease(root, term);
    Runtime.getRuntime().addShutdownHook(lease.onExit);
    try {
      lease.outlastOthers();
    } catch (IOException e) {
      lease.close();
      throw Claim.cannotWrite(root, e);
    } catch (RuntimeException e) {
      lease.close();
      throw e;
    }
    Thread renewer = new Thread(lease::keep, "lease");
    renewer.setDaemon(true);
    renewer.start();
    return lease;
  }

  @Override
  public Fence fence() {
    return fence;
  }

  @Override
  public synchronized void require() {
    try {
      if (lost || !Files.exists(file)) {
        lost = true;
      } else if (isOverdue(renewedNanos)) {
        renew();
      }
    } catch (IOException e) {
      throw FileFailures.cannotWrite(file, e);
    }
    if (lost) {
      throw fence.lost();
    }
  }

  @Override
  public void close() {
    release();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The hook has nothing left to do.
    }
  }

  private void outlastOthers() throws IOException {
    Map<Path, Long> first = new HashMap<>();
    while (true) {
      write();
      Map<Path, Long> others = others();
      if (others.isEmpty()) {
        return;
      }
      long now = Files.getLastModifiedTime(file).toMillis();
      boolean waiting = false;
      for (Map.Entry<Path, Long> other : others.entrySet()) {
        long stamp = other.getValue();
        if (first.computeIfAbsent(other.getKey(), unused -> stamp) != stamp) {
          throw Claim.taken(root);
        } else if (now - stamp > termMs) {
          Files.deleteIfExists(other.getKey());
        } else {
          waiting = true;
        }
      }
      if (waiting && endsWithin(termMs / RENEWALS_PER_TERM / 2)) {
        throw new RunFailedException("stopped while waiting for the lease on " + root);
      }
    }
  }

  private void keep() {
    while (!endsWithin(termMs / RENEWALS_PER_TERM)) {
      try {
        renew();
      } catch (IOException | RunFailedException e) {
        // The store may come back. If it does not, the next commit says so.
      }
    }
  }

  private synchronized void renew() throws IOException {
    lost = lost || !Files.exists(file);
    if (lost) {
      return;
    }
    long before = renewedNanos;
    write();
    if (isOverdue(before)) {
      long written = renewedNanos;
      // The lease stays overdue until the listing has succeeded.
      renewedNanos = before;
      if (others().isEmpty()) {
        renewedNanos = written;
      } else {
        release();
      }
    }
  }

  /** The margin covers time stamps in whole seconds, and the write that follows a check. */
  private boolean isOverdue(long sinceNanos) {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - sinceNanos) > termMs * 3 / 5;
  }

  private synchronized void write() throws IOException {
    if (lost) {
      throw fence.lost();
    }
    long began = System.nanoTime();
    Files.createDirectories(file.resolveSibling(""));
    Files.writeString(file, "A driver holds this run for as long as it renews this file.\n");
    renewedNanos = began;
  }

  /** The other drivers' leases, with the times of their last renewals in ms. */
  private Map<Path, Long> others() throws IOException {
    Map<Path, Long> stamps = new HashMap<>();
    for (Path other : Folders.list(file.resolveSibling(""))) {
      try {
        if (!other.equals(file)
            && String.valueOf(other.getFileName()).matches(Fence.ATTEMPT_PATTERN)) {
          stamps.put(other, Files.getLastModifiedTime(other).toMillis());
        }
      } catch (NoSuchFileException released) {
        // Its driver has left since the listing.
      }
    }
    return stamps;
  }

  private synchronized void release() {
    if (ended.getCount() > 0) {
      ended.countDown();
      lost = true;
      OwnFiles.among(root, List.of(file)).remove();
    }
  }

  /** On Ctrl-C, which must not wait for a store that is away. The lease then just runs out. */
  private void releaseInHaste() {
    CompletableFuture.runAsync(this::release, work -> new Thread(work).start())
        .completeOnTimeout(null, termMs / RENEWALS_PER_TERM, TimeUnit.MILLISECONDS)
        .join();
  }

  private boolean endsWithin(long milliseconds) {
    try {
      return ended.await(milliseconds, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }
}
