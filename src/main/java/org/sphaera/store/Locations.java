package org.sphaera.store;

import java.nio.file.Path;

/** Where a run directory or a file lies, as a user names it. */
public final class Locations {
  private Locations() {}

  /** The path that a command line's argument means. */
  public static Path path(String text) {
    return Path.of(text);
  }
}
