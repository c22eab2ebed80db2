package org.sphaera;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Public reference data, kept outside the project. Tests that need them skip without them. */
public final class SharedData {
  private static final Path ROOT = Path.of("..", "shared", "data");

  private SharedData() {}

  /** The file at a path below the data folder; skips the calling test if it is absent. */
  public static Path file(String relative) {
    Path file = ROOT.resolve(relative);
    assumeTrue(Files.exists(file), "reference data not found: " + file);
    return file;
  }
}
