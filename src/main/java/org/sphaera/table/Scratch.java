package org.sphaera.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Removes temporary files. */
public final class Scratch {
  private Scratch() {}

  /**
   * Deletes a file now or else at exit. It never throws, lest it hide the failure that led here.
   */
  public static void delete(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      file.toFile().deleteOnExit();
    }
  }
}
