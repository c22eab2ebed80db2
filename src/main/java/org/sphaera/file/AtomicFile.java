package org.sphaera.file;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

/**
 * A file that is written under a hidden name beside its target, and renamed once it is complete. A
 * reader therefore sees the old file or the new one, and never a part. A target on an object store
 * is written to the local temporary folder instead, and uploaded as one object.
 */
public final class AtomicFile implements AutoCloseable {
  /** A regular expression for the name of what a writer that was killed has left behind. */
  public static final String TEMPORARY_NAME =
      "\\.sphaera-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\\.part";

  private static final int BUFFER_BYTES = 1 << 16;
  private static final String PREFIX = ".sphaera-";
  private static final String SUFFIX = ".part";

  /** As on Linux: a longer chain of symbolic links is taken for a loop. */
  private static final int MAX_LINKS = 40;

  /** What the file must survive. */
  public enum Durability {
    /** A power cut: the bytes are forced to the disk before the rename. */
    FORCED,
    /** The end of the process. A checksum must then tell whether the file is whole. */
    CACHED
  }

  private final Path target;
  private final Path temporary;
  private final Durability durability;
  private final OutputStream file;
  private OutputStream stream;

  /** Begins a file. If {@code target} is a symbolic link, the file behind it is written. */
  public AtomicFile(Path target, Durability durability) throws IOException {
    this.durability = durability;
    if (isLocal(target)) {
      this.target = behindLinks(target);
      // Files.createTempFile would leave the result readable by its owner alone.
      temporary = this.target.resolveSibling(PREFIX + UUID.randomUUID() + SUFFIX);
      file = Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW);
    } else {
      this.target = target;
      temporary = Files.createTempFile(PREFIX, SUFFIX);
      file = Files.newOutputStream(temporary);
    }
    stream = new BufferedOutputStream(file, BUFFER_BYTES);
  }

  /** Writes a whole file, durably. */
  public static void write(Path target, byte[] content) throws IOException {
    try (AtomicFile file = new AtomicFile(target, Durability.FORCED)) {
      file.stream().write(content);
      file.commit();
    }
  }

  /** Compresses all that is written from now on with gzip. */
  public AtomicFile gzipped() throws IOException {
    stream = new BufferedOutputStream(new GZIPOutputStream(stream, BUFFER_BYTES), BUFFER_BYTES);
    return this;
  }

  public OutputStream stream() {
    return stream;
  }

  /** The local file where the bytes are until the commit. */
  public Path temporary() {
    return temporary;
  }

  /** Puts the file in its target's place. */
  public void commit() throws IOException {
    stream.close();
    if (!isLocal(target)) {
      // Closing publishes the object, so an upload that has failed must stay open.
      OutputStream upload = Files.newOutputStream(target);
      Files.copy(temporary, upload);
      upload.close();
      return;
    }
    if (durability == Durability.FORCED) {
      try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
    }
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Deletes what was not committed. It never throws, lest it hide the failure that led here. */
  @Override
  public void close() {
    try (file) {
      Files.deleteIfExists(temporary);
    } catch (IOException e) {
      // The bytes are being discarded, and a leftover goes when the run next writes its results.
    }
  }

  private static boolean isLocal(Path path) {
    return path.getFileSystem().equals(FileSystems.getDefault());
  }

  private static Path behindLinks(Path path) throws IOException {
    Path file = path;
    for (int links = 0; Files.isSymbolicLink(file); links++) {
      if (links == MAX_LINKS) {
        throw new IOException(path + " is a loop of symbolic links");
      }
      file = file.resolveSibling(Files.readSymbolicLink(file));
    }
    return file;
  }
}
