package org.sphaera.file;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.sphaera.error.BadInputException;

/** Folders, on a disk or on a store. */
public final class Folders {
  private Folders() {}

  /** Makes a folder that the user has named with an option, unless it is there. */
  public static void make(Path folder, String option) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot make the folder %s; give %s a folder that you may write to"
              .formatted(folder, option),
          e);
    }
  }

  /** The entries of a folder; none if it is not there. */
  public static List<Path> list(Path folder) {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
      stream.forEach(entries::add);
    } catch (NoSuchFileException | NotDirectoryException e) {
      return List.of();
    } catch (IOException | DirectoryIteratorException e) {
      if (Files.isDirectory(folder)) {
        throw new BadInputException(
            "cannot list %s (%s); check its permissions".formatted(folder, e), e);
      }
    }
    return entries;
  }

  /** The entries whose names match a regular expression; none if the folder may not be listed. */
  static List<Path> matching(Path folder, String names) {
    Pattern pattern = Pattern.compile(names);
    try {
      return list(folder).stream()
          .filter(entry -> pattern.matcher(String.valueOf(entry.getFileName())).matches())
          .toList();
    } catch (BadInputException onlyWritable) {
      return List.of();
    }
  }

  static boolean haveOneOwner(Path one, Path other) {
    try {
      return Files.getOwner(one, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(other));
    } catch (IOException gone) {
      return false;
    }
  }

  /**
   * Refuses work that needs more room than the disk of a path has, beside what is at it already.
   */
  public static void requireRoom(Path place, double bytes, String work, String mend) {
    if (!place.getFileSystem().equals(FileSystems.getDefault())) {
      return;
    }
    Path existing = place.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = Objects.requireNonNull(existing.getParent());
    }
    // Some network file systems know no size.
    long free =
        existing.toFile().getTotalSpace() == 0
            ? Long.MAX_VALUE
            : existing.toFile().getUsableSpace();
    if (bytes > free && bytes - bytes(place) > free) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s needs at least %,.1f GB of disk, and %s has %,.1f GB free; choose a larger disk, or %s",
              work,
              bytes / 1e9,
              existing,
              free / 1e9,
              mend));
    }
  }

  /** The size of all that is at or below a path. */
  public static long bytes(Path path) {
    return Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
        ? list(path).stream().mapToLong(Folders::bytes).sum()
        : path.toFile().length();
  }
}
