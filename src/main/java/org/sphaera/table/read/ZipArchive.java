package org.sphaera.table.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Enumeration;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.table.format.Scratch;

/**
 * The files in a zip, unpacked one at a time. An entry's name serves in messages only: its bytes go
 * to a temporary file with a name of our own.
 */
final class ZipArchive implements AutoCloseable {
  static final int MAX_ENTRIES = 100_000;

  private static final long MAX_UNPACKED_BYTES = 1L << 36;

  /** Tables shrink 3 to 20 times. A small zip may unpack to {@link #ALWAYS_ALLOWED_BYTES}. */
  private static final int MAX_RATIO = 200;

  private static final long ALWAYS_ALLOWED_BYTES = 1 << 27;

  private final ZipFile zip;
  private final Enumeration<? extends ZipEntry> entries;

  /** Opens {@code content}, which messages call {@code name}, if it is within the limits. */
  ZipArchive(String name, Path content) throws IOException {

    // Names that are not marked as UTF-8 may be in any code page; this one takes every byte.
    zip = new ZipFile(content.toFile(), ISO_8859_1);
    try {
      checkEntries(name, Files.size(content));
    } catch (IOException | RuntimeException e) {
      zip.close();
      throw e;
    }
    entries = zip.entries();
  }

  /** The next entry that may be a table; null at the end. */
  @Nullable ZipEntry next() {
    while (entries.hasMoreElements()) {
      ZipEntry entry = entries.nextElement();
      // macOS packs a hidden twin beside each file.
      if (!entry.isDirectory() && !entry.getName().matches("(?s)(.*/)?(\\._[^/]*|\\.DS_Store)")) {
        return entry;
      }
    }
    return null;
  }

  /** The bytes of the entry that {@link #next} gave last, checked against its size and checksum. */
  Scratch unpack(ZipEntry entry) throws IOException {
    try (InputStream in = new Verified(zip.getInputStream(entry), entry)) {
      return Scratch.copyOf(in);
    }
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  private void checkEntries(String name, long packedBytes) {
    if (zip.size() > MAX_ENTRIES) {
      throw new BadInputException(
          "%s has more than the limit of %d entries. Unpack it, or split it."
              .formatted(name, MAX_ENTRIES));
    }
    if (zip.getEntry("[Content_Types].xml") != null || zip.getEntry("mimetype") != null) {
      throw new BadInputException(name + " is a spreadsheet (xlsx, ods). Save it as CSV.");
    }
    long limit =
        Math.min(MAX_UNPACKED_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, MAX_RATIO * packedBytes));
    if (zip.stream().mapToDouble(entry -> Math.abs((double) entry.getSize())).sum() > limit) {
      throw new BadInputException(
          "%s unpacks to more than the limit of %d MiB (%d times its size, and at most %d GiB). Unpack it yourself."
              .formatted(name, limit >> 20, MAX_RATIO, MAX_UNPACKED_BYTES >> 30));
    }
  }

  /** An entry's stream that ends in a failure unless it is what the directory promised. */
  private static final class Verified extends CheckedInputStream {
    private final ZipEntry entry;
    private long count;

    Verified(InputStream in, ZipEntry entry) {
      super(in, new CRC32());
      this.entry = entry;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int read = super.read(bytes, offset, length);
      count += Math.max(0, read);
      if (count > entry.getSize() || (read < 0 && getChecksum().getValue() != entry.getCrc())) {
        throw new ZipException(Words.shown(entry.getName()) + " has the wrong size or checksum");
      }
      return read;
    }
  }
}
