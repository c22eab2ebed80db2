package org.sphaera.store.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.OpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.sphaera.error.BadInputException;
import org.sphaera.file.FileFailures;
import org.sphaera.store.DamagedFileException;

/**
 * Avro container files that vouch for themselves. The header holds the format version, and the
 * CRC-32C of the whole file as it is with zeros in that place. A file is built in memory and put in
 * place in one step, so a reader sees all of it or nothing; the same content always gives the same
 * bytes.
 */
public final class SealedFiles {
  /** The version of the stored state. A release that raises it must migrate the older ones. */
  public static final int FORMAT_VERSION = 4;

  public static final String SEAL_KEY = "sphaera.seal";
  private static final String UNSEALED = "00000000";
  private static final int VERSION_DIGITS = 4;
  private static final int HEADER_SEARCH = 1 << 15;

  private static final AtomicBoolean TRUSTED = new AtomicBoolean();
  private static final Buffers BUFFERS = new Buffers();
  private static final Map<Schema, Container<?>> CONTAINERS = new ConcurrentHashMap<>();

  static {
    trustOurRecords();
  }

  private SealedFiles() {}

  /**
   * Lets Avro make Sphaera's records in this JVM. Workers of a cluster have no start-up to do it
   * in.
   */
  public static void trustOurRecords() {
    if (!TRUSTED.getAndSet(true)) {
      ClassSecurityValidator.setGlobal(
          ClassSecurityValidator.composite(
              ClassSecurityValidator.getGlobal(),
              type ->
                  type.getName().startsWith("org.sphaera.")
                      && GenericContainer.class.isAssignableFrom(type)));
    }
  }

  /** Writes the records that {@code content} hands to its argument, which may reuse them. */
  public static <R extends SpecificRecord> void write(
      String path, Schema schema, Consumer<Consumer<R>> content, OpenOption... onStore) {
    Buffers.Buffer buffer = BUFFERS.take();
    try {
      int start = SealedFiles.<R>container(schema).encode(content, buffer);
      int at = sealPosition(buffer, start) + VERSION_DIGITS;
      System.arraycopy(
          checksum(buffer, start).getBytes(ISO_8859_1), 0, buffer.bytes, at, UNSEALED.length());
      Transfers.write(path, ByteBuffer.wrap(buffer.bytes, start, buffer.size - start), onStore);
    } catch (IOException e) {
      throw FileFailures.cannotWrite(Fence.plain(path), e);
    } finally {
      BUFFERS.give(buffer);
    }
  }

  /**
   * Checks a file, then visits its records; with {@code reuse} each is valid during its visit only.
   */
  static <R extends SpecificRecord> void read(
      String path, Schema schema, boolean reuse, Consumer<R> visitor) {
    Buffers.Buffer buffer = BUFFERS.take();
    try {
      load(path, buffer);
      SealedFiles.<R>container(schema).decode(buffer, reuse, visitor);
    } catch (IOException e) {
      throw new DamagedFileException(
          Fence.plain(path), "cannot be decoded (" + e.getMessage() + ")");
    } finally {
      BUFFERS.give(buffer);
    }
  }

  /** Throws {@link DamagedFileException} unless the file is there and whole. */
  public static void verify(String path) {
    Buffers.Buffer buffer = BUFFERS.take();
    try {
      load(path, buffer);
    } finally {
      BUFFERS.give(buffer);
    }
  }

  @SuppressWarnings("unchecked") // A schema fixes the class of its records.
  private static <R extends SpecificRecord> Container<R> container(Schema schema) {
    return (Container<R>)
        CONTAINERS.computeIfAbsent(
            schema,
            unused ->
                new Container<R>(
                    schema,
                    SEAL_KEY,
                    String.format(Locale.ROOT, "%04d", FORMAT_VERSION) + UNSEALED));
  }

  private static void load(String address, Buffers.Buffer buffer) {
    Transfers.read(address, buffer);
    String path = Fence.plain(address);
    int at = sealPosition(buffer, 0);
    if (at < 0) {
      throw new DamagedFileException(path, "is damaged: it has no whole header");
    }
    String version = new String(buffer.bytes, at, VERSION_DIGITS, ISO_8859_1);
    at += VERSION_DIGITS;
    String expected = new String(buffer.bytes, at, UNSEALED.length(), ISO_8859_1);
    Arrays.fill(buffer.bytes, at, at + UNSEALED.length(), (byte) '0');
    if (version.matches("\\d+") && Integer.parseInt(version) > FORMAT_VERSION) {
      throw new BadInputException(
          "%s has format version %d, but this Sphaera reads up to version %d; use a newer release"
              .formatted(path, Integer.parseInt(version), FORMAT_VERSION));
    }
    if (!checksum(buffer, 0).equals(expected)) {
      throw new DamagedFileException(path, "is damaged or truncated: its checksum is wrong");
    }
  }

  /** Where the seal's value begins, after its key and one byte of length; -1 if nowhere. */
  private static int sealPosition(Buffers.Buffer buffer, int start) {
    int key =
        new String(buffer.bytes, 0, Math.min(buffer.size, HEADER_SEARCH), ISO_8859_1)
            .indexOf(SEAL_KEY, start);
    int at = key + SEAL_KEY.length() + 1;
    return key < 0 || at + VERSION_DIGITS + UNSEALED.length() > buffer.size ? -1 : at;
  }

  private static String checksum(Buffers.Buffer buffer, int start) {
    CRC32C crc = new CRC32C();
    crc.update(buffer.bytes, start, buffer.size - start);
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
