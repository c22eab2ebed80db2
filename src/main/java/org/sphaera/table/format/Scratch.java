package org.sphaera.table.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.sphaera.file.Temporary;

/** A file in the temporary folder, which closing deletes. A fault there is not the input's. */
public final class Scratch implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path path;

  /** An empty file. */
  public Scratch() {
    this(".table");
  }

  /** An empty file whose name ends so. */
  public Scratch(String extension) {
    try {
      path = Files.createTempFile(Temporary.folder(), "", extension);
    } catch (IOException e) {
      throw Temporary.failure(e);
    }
  }

  /**
   * A file with all that a stream gives.
   *
   * @throws IOException only if the stream cannot be read
   */
  public static Scratch copyOf(InputStream in) throws IOException {
    Scratch copy = new Scratch();
    try {
      copy.fill(in);
      return copy;
    } catch (IOException | RuntimeException e) {
      copy.close();
      throw e;
    }
  }

  public Path path() {
    return path;
  }

  /** Deletes the file now or else at exit. It never throws, lest it hide an earlier failure. */
  @Override
  public void close() {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      // It goes with its folder.
    }
  }

  private void fill(InputStream in) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    boolean reading = false;
    try (OutputStream out = Files.newOutputStream(path)) {
      for (int count = 0; count >= 0; ) {
        out.write(buffer, 0, count);
        reading = true;
        count = in.read(buffer);
        reading = false;
      }
    } catch (IOException e) {
      if (reading) {
        throw e;
      }
      throw Temporary.failure(e);
    }
  }
}
