package org.sphaera;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.file.Folders;
import org.sphaera.file.Sha256;

/** Whole folders, as a user would delete or compare them. */
public final class Trees {
  private Trees() {}

  /** Deletes a file or a folder with all in it, on a disk or a store. */
  public static void delete(Path path) {
    Folders.list(path).forEach(Trees::delete);
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every entry below a folder, with the hash of each file. */
  public static Map<Path, String> contents(Path folder) throws IOException {
    try (Stream<Path> entries = Files.walk(folder)) {
      return entries.collect(
          Collectors.toMap(
              folder::relativize, entry -> Files.isRegularFile(entry) ? Sha256.of(entry) : ""));
    }
  }
}
