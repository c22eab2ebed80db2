package org.sphaera.table.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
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
import org.sphaera.table.format.Scratch;
import org.sphaera.table.format.Words;

/**
 * The files in a zip, unpacked one at a time. An entry's name serves in messages only: its bytes go
 * to a temporary file with a name of our own.
 */
final class ZipArchive implements AutoCloseable {
  static final int MAX_ENTRIES = 100_000;
  private static final long MAX_DIRECTORY_BYTES = 1 << 25;
  private static final long MAX_UNPACKED_BYTES = 1L << 36;

  /** Tables shrink 3 to 20 times. A small zip may unpack to {@link #ALWAYS_ALLOWED_BYTES}. */
  private static final int MAX_RATIO = 200;

  private static final long ALWAYS_ALLOWED_BYTES = 1 << 27;

  /** The record that ends a zip has 22 bytes and a comment, and ZIP64's records precede it. */
  private static final int TAIL_BYTES = 22 + 0xffff + 76;

  private final ZipFile zip;
  private final Enumeration<? extends ZipEntry> entries;

  /** Opens {@code content}, which messages call {@code name}, if it is within the limits. */
  ZipArchive(String name, Path content) throws IOException {
    checkDirectory(name, content);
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

  /** Java reads the whole directory into the heap, so its declared size is looked at first. */
  private static void checkDirectory(String name, Path content) throws IOException {
    byte[] tail;
    try (SeekableByteChannel channel = Files.newByteChannel(content)) {
      channel.position(Math.max(0, channel.size() - TAIL_BYTES));
      tail = Channels.newInputStream(channel).readAllBytes();
    }
    String text = new String(tail, ISO_8859_1);
    ByteBuffer bytes = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN);
    int end = text.lastIndexOf("PK\5\6", tail.length - 22);
    if (end < 0) {
      throw new ZipException("the zip's directory is missing");
    }
    int wide = end >= 76 && text.startsWith("PK\6\6", end - 76) ? end - 76 : -1;
    long count = wide < 0 ? bytes.getChar(end + 10) : bytes.getLong(wide + 32);
    long size = wide < 0 ? bytes.getInt(end + 12) : bytes.getLong(wide + 40);
    if (count < 0 || count > MAX_ENTRIES || size < 0 || size > MAX_DIRECTORY_BYTES) {
      throw tooManyEntries(name);
    }
  }

  private void checkEntries(String name, long packedBytes) {
    if (zip.size() > MAX_ENTRIES) {
      throw tooManyEntries(name);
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

  private static BadInputException tooManyEntries(String name) {
    return new BadInputException(
        "%s has more than the limit of %d entries, or of %d MiB of their names. Unpack it, or split it."
            .formatted(name, MAX_ENTRIES, MAX_DIRECTORY_BYTES >> 20));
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
