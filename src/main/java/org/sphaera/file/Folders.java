package org.sphaera.file;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
}
