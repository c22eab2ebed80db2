package org.sphaera.store.codec;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Locations;

/** Moves whole files between memory and a run directory. Writes respect the {@link Fence}. */
public final class Transfers {
  /** The JDK copies each transfer through a native buffer; a small one stays in the cache. */
  private static final int STEP = 1 << 18;

  private Transfers() {}

  /** Appends a file to a buffer. */
  public static void read(String address, Buffers.Buffer buffer) {
    Path file = Locations.path(Fence.plain(address));
    try (SeekableByteChannel channel = Files.newByteChannel(file)) {
      int end = Math.toIntExact(buffer.size + channel.size());
      buffer.reserve(end - buffer.size);
      for (int count = 0; count >= 0 && buffer.size < end; ) {
        count =
            channel.read(
                ByteBuffer.wrap(buffer.bytes, buffer.size, Math.min(STEP, end - buffer.size)));
        buffer.size += Math.max(count, 0);
      }
    } catch (IOException e) {
      // A file that is there may be whole, and must not cost the run its commits.
      if (e instanceof NoSuchFileException) {
        throw new DamagedFileException(file.toString(), "is missing");
      }
      throw new RunFailedException(
          "cannot read %s (%s); mend that, then repeat the command"
              .formatted(file, FileFailures.reason(e)),
          e);
    }
  }

  /** Puts what remains of a buffer in a file's place, in one step. The options reach a store. */
  public static void write(String address, ByteBuffer buffer, OpenOption... onStore)
      throws IOException {
    Path target = Locations.path(Fence.plain(address));
    Fence fence = Fence.in(address);
    if (Locations.isRemote(target)) {
      if (fence != null) {
        fence.requireOpen();
      }
      try (OutputStream out = Files.newOutputStream(target, onStore)) {
        out.write(buffer.array(), buffer.arrayOffset() + buffer.position(), buffer.remaining());
      }
    } else if (fence == null) {
      beside(target, buffer, () -> {});
    } else {
      through(fence, target, buffer);
    }
  }

  private static void through(Fence fence, Path target, ByteBuffer buffer) throws IOException {
    Path staged = fence.marker().resolve(Long.toHexString(ThreadLocalRandom.current().nextLong()));
    try {
      try (OutputStream out = Files.newOutputStream(staged, StandardOpenOption.CREATE_NEW)) {
        copy(buffer, out);
      }
      try {
        Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
      } catch (NoSuchFileException firstOfItsFolder) {
        fence.requireOpen();
        Files.createDirectories(target.resolveSibling(""));
        Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (AtomicMoveNotSupportedException mountedOnAnotherDisk) {
      Files.delete(staged);
      beside(target, buffer, fence::requireOpen);
    } catch (IOException e) {
      staged.toFile().delete();
      fence.requireOpen();
      throw e;
    }
  }

  private static void beside(Path target, ByteBuffer buffer, Runnable lastCheck)
      throws IOException {
    Files.createDirectories(target.resolveSibling(""));
    try (AtomicFile file = new AtomicFile(target, AtomicFile.Durability.CACHED)) {
      copy(buffer, file.stream());
      lastCheck.run();
      file.commit();
    }
  }

  private static void copy(ByteBuffer buffer, OutputStream out) throws IOException {
    for (int at = buffer.position(); at < buffer.limit(); at += STEP) {
      out.write(buffer.array(), buffer.arrayOffset() + at, Math.min(STEP, buffer.limit() - at));
    }
  }
}
