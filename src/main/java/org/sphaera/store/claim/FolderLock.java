package org.sphaera.store.claim;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.sphaera.file.FileFailures;
import org.sphaera.file.Folders;
import org.sphaera.store.Places;
import org.sphaera.store.codec.Fence;

/**
 * The claim on a local directory: a file lock, which ends with its process, and a staging folder.
 */
public final class FolderLock implements Claim {
  private static final String CLOSED = ".closed";

  /** The lock files that this JVM holds. Closing any channel on one would drop the lock (POSIX). */
  private static final Set<Object> HELD = ConcurrentHashMap.newKeySet();

  private final FileChannel channel;
  private final Object key;
  private final Fence fence;

  private FolderLock(FileChannel channel, Object key, Fence fence) {
    this.channel = channel;
    this.key = key;
    this.fence = fence;
  }

  /** Takes the lock, making the folder if need be, and shuts all earlier attempts out. */
  public static synchronized FolderLock acquire(Path root) {
    Path file = root.resolve(Places.LOCK);
    try {
      Files.createDirectories(root);
      OwnFiles.refuseLinks(root, root);
      if (Files.exists(file) && HELD.contains(key(file))) {
        throw Claim.taken(root);
      }
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      try {
        if (channel.tryLock() == null) {
          throw Claim.taken(root);
        }
        for (Path entry : Folders.list(root)) {
          if (String.valueOf(entry.getFileName()).matches(Fence.STAGING_PATTERN)
              && Files.isDirectory(entry)) {
            shut(root, entry);
          }
        }
        FolderLock lock = new FolderLock(channel, key(file), Fence.create(root));
        Files.createDirectory(lock.fence.marker());
        HELD.add(lock.key);
        return lock;
      } catch (IOException | RuntimeException e) {
        channel.close();
        throw e;
      }
    } catch (IOException e) {
      throw Claim.cannotWrite(root, e);
    }
  }

  @Override
  public Fence fence() {
    return fence;
  }

  @Override
  public void require() {
    fence.requireOpen();
  }

  @Override
  public void close() {
    synchronized (FolderLock.class) {
      try (channel) {
        HELD.remove(key);
        if (fence.isOpen()) {
          shut(Path.of(fence.root()), fence.marker());
        }
      } catch (IOException e) {
        throw FileFailures.cannotWrite(fence.root(), e);
      }
    }
  }

  /** The rename comes first, because a job that is still writing would keep the folder alive. */
  private static void shut(Path root, Path staging) throws IOException {
    Path closed = staging;
    if (!staging.toString().endsWith(CLOSED)) {
      closed = staging.resolveSibling(Fence.STAGING + Fence.create(root).attempt() + CLOSED);
      Files.move(staging, closed, StandardCopyOption.ATOMIC_MOVE);
    }
    OwnFiles.among(root, List.of(closed)).remove();
  }

  private static Object key(Path file) throws IOException {
    return Objects.requireNonNullElse(
        Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file.toRealPath());
  }
}
