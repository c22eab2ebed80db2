package org.sphaera.table;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

/** A file that is written under a hidden name beside its target, and renamed once complete. */
final class StagedFile implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path target;
  private final Path temporary;
  private final OutputStream file;
  private final OutputStream stream;

  StagedFile(Path target, boolean gzipped) throws IOException {
    this.target = target;
    // Files.createTempFile would leave the result readable by its owner alone.
    temporary = target.resolveSibling(".sphaera-" + UUID.randomUUID() + ".part");
    file = Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW);
    OutputStream buffered = new BufferedOutputStream(file, BUFFER_BYTES);
    stream =
        gzipped
            ? new BufferedOutputStream(new GZIPOutputStream(buffered, BUFFER_BYTES), BUFFER_BYTES)
            : buffered;
  }

  OutputStream stream() {
    return stream;
  }

  /** Where the bytes are until the commit. */
  Path temporary() {
    return temporary;
  }

  void commit() throws IOException {
    stream.close();
    try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
      channel.force(true);
    }
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Deletes what was not committed. */
  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      // The bytes are being discarded, so it does not matter whether they reached the disk.
    }
    Scratch.delete(temporary);
  }
}
