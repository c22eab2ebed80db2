package org.sphaera.file;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.sphaera.error.RunFailedException;

/**
 * This process's folder for temporary files. It goes when the process ends, or after a kill when
 * the next one makes its own.
 */
public final class Temporary {
  private static final String PREFIX = "sphaera-";
  private static final String LOCK = ".lock";

  private record Held(Path folder, FileChannel lock) {}

  private static final Map<Path, Held> BY_PARENT = new HashMap<>();

  private Temporary() {}

  /** Within TMPDIR. */
  public static Path folder() {
    try {
      return folderIn(root());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public static synchronized Path folderIn(Path parent) throws IOException {
    Held held = BY_PARENT.get(parent);
    if (held != null && Files.isDirectory(held.folder)) {
      return held.folder;
    }
    // The lock comes first and lies beside the folder, which is thus never seen without it.
    String name = PREFIX + Leftovers.name();
    Path lock = parent.toAbsolutePath().resolve(name + LOCK);
    FileChannel claim = Leftovers.claim(lock);
    Path folder = Files.createTempDirectory(parent.toAbsolutePath(), name + "-");
    BY_PARENT.put(parent, new Held(folder, claim));
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> Stream.of(folder, lock).forEach(Leftovers::remove)));
    for (Path other : Folders.matching(parent, PREFIX + Leftovers.NAME + "-\\d+")) {
      Path itsLock = Path.of(other.toString().replaceFirst("-\\d+$", LOCK));
      if (Folders.haveOneOwner(other, folder)) {
        Leftovers.removeIfAbandoned(other, itsLock);
        Leftovers.removeIfAbandoned(itsLock, itsLock);
      }
    }
    return folder;
  }

  /** The complaint about a failure to write or read a temporary file. */
  public static RunFailedException failure(IOException cause) {
    String problem = Files.isDirectory(root()) ? String.valueOf(cause) : "it does not exist";
    return new RunFailedException(
        "cannot use the temporary folder %s (%s); make room there, or name another in TMPDIR"
            .formatted(root(), problem),
        cause);
  }

  private static Path root() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }
}
