package org.sphaera.file;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Tells what a killed process has left from what a live one is still writing. The owner of a
 * temporary file holds the operating system's lock on it, which ends with the process.
 */
final class Leftovers {
  /**
   * Begins this process's names. Closing any channel on one of them would drop its lock (POSIX).
   */
  private static final String OWN = UUID.randomUUID().toString().substring(0, 8);

  /** A regular expression for a {@link #name}. */
  static final String NAME = "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}";

  private Leftovers() {}

  static String name() {
    return OWN + UUID.randomUUID().toString().substring(OWN.length());
  }

  /** Makes a new file, which is this process's until the channel is closed. */
  static FileChannel claim(Path file) throws IOException {
    FileChannel channel =
        FileChannel.open(
            file, StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE);
    try {
      channel.lock();
    } catch (IOException noLocksHere) {
      // Then nobody else can take the lock either, and the file is never removed.
      return channel;
    }
    if (Files.exists(file)) {
      return channel;
    }
    // Another process took it for abandoned, in the instant before the lock.
    channel.close();
    return claim(file);
  }

  /** Removes a file or a folder, if the owner of {@code claimed} has ended. */
  static void removeIfAbandoned(Path entry, Path claimed) {
    if (String.valueOf(entry.getFileName()).contains(OWN)
        || Files.isSymbolicLink(entry)
        || !Files.isRegularFile(claimed, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    synchronized (Leftovers.class) {
      try (FileChannel channel = FileChannel.open(claimed, StandardOpenOption.WRITE)) {
        if (channel.tryLock() != null) {
          remove(entry);
        }
      } catch (IOException | OverlappingFileLockException notOursToRemove) {
        // It only takes room.
      }
    }
  }

  /** Removes all that is at or below a path, as far as it can, and follows no link. */
  static void remove(Path entry) {
    try (Stream<Path> below = Files.walk(entry)) {
      below.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
    } catch (IOException | UncheckedIOException goneMeanwhile) {
      // The next process removes the rest.
    }
  }
}
