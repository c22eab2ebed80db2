package org.sphaera.file;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file that is written under a hidden name beside its target, and renamed once it is complete. A
 * reader therefore sees the old file or the new one, and never a part. A target on an object store
 * is written to the local temporary folder instead, and uploaded as one object.
 */
public final class AtomicFile implements AutoCloseable {
  /** A regular expression for the name of what a writer that was killed has left behind. */
  public static final String TEMPORARY_NAME = "\\.sphaera-" + Leftovers.NAME + "\\.part";

  private static final int BUFFER_BYTES = 1 << 16;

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
  private final FileChannel channel;
  private OutputStream stream;
  private @Nullable GZIPOutputStream gzip;

  /** Begins a file. A symbolic link in its place is replaced, and never followed. */
  public AtomicFile(Path target, Durability durability) throws IOException {
    this.target = target;
    this.durability = durability;
    Path folder = isLocal(target) ? target.resolveSibling("") : Temporary.folder();
    temporary = folder.resolve(".sphaera-" + Leftovers.name() + ".part");
    channel = Leftovers.claim(temporary);
    stream = new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES);
    Folders.matching(folder, TEMPORARY_NAME).forEach(old -> Leftovers.removeIfAbandoned(old, old));
  }

  /** Writes a whole file, durably. */
  public static void write(Path target, byte[] content) throws IOException {
    try (AtomicFile file = new AtomicFile(target, Durability.FORCED)) {
      file.stream().write(content);
      file.commit();
    }
  }

  /** Compresses the file with gzip. Call it before anything is written. */
  public AtomicFile gzipped() throws IOException {
    gzip = new GZIPOutputStream(Channels.newOutputStream(channel), BUFFER_BYTES);
    stream = new BufferedOutputStream(gzip, BUFFER_BYTES);
    return this;
  }

  public OutputStream stream() {
    return stream;
  }

  /** The bytes so far, to be read or mended. It must stay open. */
  public FileChannel channel() throws IOException {
    stream.flush();
    return channel;
  }

  /** Puts the file in its target's place. */
  public void commit() throws IOException {
    stream.flush();
    if (gzip != null) {
      gzip.finish();
    }
    if (!isLocal(target)) {
      // Closing publishes the object, so an upload that has failed must stay open.
      OutputStream upload = Files.newOutputStream(target);
      Files.copy(temporary, upload);
      upload.close();
      return;
    }
    if (durability == Durability.FORCED) {
      channel.force(true);
    }
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Deletes what was not committed. It never throws, lest it hide the failure that led here. */
  @Override
  public void close() {
    try (channel) {
      Files.deleteIfExists(temporary);
    } catch (IOException e) {
      // The bytes are being discarded, and a leftover goes with the next file in its folder.
    }
  }

  private static boolean isLocal(Path path) {
    return path.getFileSystem().equals(FileSystems.getDefault());
  }

  /** The file that a user means by a name, which may be a symbolic link, even a dangling one. */
  public static Path behindLinks(Path named) {
    Path file = named;
    try {
      for (int links = 0; isLocal(file) && Files.isSymbolicLink(file); links++) {
        if (links == MAX_LINKS) {
          throw new IOException("it is a loop of symbolic links");
        }
        file = file.resolveSibling(Files.readSymbolicLink(file));
      }
    } catch (IOException e) {
      throw FileFailures.cannotWrite(named, e);
    }
    return file;
  }
}
