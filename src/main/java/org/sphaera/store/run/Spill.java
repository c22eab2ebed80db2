package org.sphaera.store.run;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.sphaera.astrometry.Source;
import org.sphaera.file.Folders;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Locations;
import org.sphaera.store.Places;
import org.sphaera.store.codec.Buffers;
import org.sphaera.store.codec.SealedFiles;
import org.sphaera.store.codec.Transfers;

/**
 * Deals streams of any length into numbered buckets in a run's scratch folder, within a fixed
 * amount of memory. Any number of writers may fill a spill at once, on any machines.
 *
 * <p>A writer that has buffered enough leaves one piece for each bucket, as a file that ends in its
 * CRC-32C. Nothing is appended, so a spill works on an object store; and a task that is repeated
 * writes the same pieces under the same names.
 */
public record Spill<T>(Store store, String name, Format<T> format) {

  private static final int BUFFERED_BYTES = 32 << 20;
  private static final Buffers BUFFERS = new Buffers();

  /** How a record is laid out in a piece. */
  public interface Format<T> {
    void write(T value, DataOutput out) throws IOException;

    T read(DataInput in) throws IOException;
  }

  /** The format of sources. */
  public static final Format<Source> SOURCES = new SourceBytes();

  /** Fills the spill. Its records count once it has been flushed. */
  public final class Writer {
    private final int number;
    private final Map<Integer, Buffers.Buffer> buffers = new HashMap<>();
    private int buffered;
    private int pieces;

    private Writer(int number) {
      this.number = number;
    }

    public void add(int bucket, T value) {
      Buffers.Buffer buffer = buffers.computeIfAbsent(bucket, unused -> new Buffers.Buffer(256));
      int before = buffer.size;
      try {
        format.write(value, new DataOutputStream(buffer));
      } catch (IOException e) {
        throw SealedFiles.cannotWrite(folder(bucket), e);
      }
      buffered += buffer.size - before;
      if (buffered > BUFFERED_BYTES) {
        flush();
      }
    }

    public void flush() {
      String piece =
          String.format(Locale.ROOT, "/%09d-%09d", number, pieces++) + Places.SPILL_SUFFIX;
      buffers.forEach(
          (bucket, buffer) -> {
            try {
              new DataOutputStream(buffer).writeInt(checksum(buffer.bytes, buffer.size));
              Transfers.write(
                  store.address(folder(bucket) + piece),
                  ByteBuffer.wrap(buffer.bytes, 0, buffer.size));
            } catch (IOException e) {
              throw SealedFiles.cannotWrite(folder(bucket) + piece, e);
            }
          });
      buffers.clear();
      buffered = 0;
    }
  }

  /** A writer with a number that no other writer of this spill has. */
  public Writer writer(int number) {
    return new Writer(number);
  }

  /** Visits a bucket's records, by the writers' numbers and then as they were added. */
  public void forEach(int bucket, Consumer<T> visitor) {
    Buffers.Buffer buffer = BUFFERS.take();
    for (Path piece : Folders.list(Locations.path(folder(bucket))).stream().sorted().toList()) {
      if (piece.toString().endsWith(Places.SPILL_SUFFIX)) {
        buffer.size = 0;
        Transfers.read(piece.toString(), buffer);
        int end = buffer.size - Integer.BYTES;
        if (end < 0 || ByteBuffer.wrap(buffer.bytes).getInt(end) != checksum(buffer.bytes, end)) {
          throw new DamagedFileException(piece.toString(), "is damaged: its checksum is wrong");
        }
        buffer.size = end;
        try (DataInputStream in = new DataInputStream(buffer.content())) {
          while (in.available() > 0) {
            visitor.accept(format.read(in));
          }
        } catch (IOException e) {
          throw new DamagedFileException(piece.toString(), "cannot be decoded (" + e + ")");
        }
      }
    }
    BUFFERS.give(buffer);
  }

  /** A bucket's first record. */
  public Optional<T> first(int bucket) {
    List<T> records = new ArrayList<>();
    forEach(bucket, records::add);
    return records.stream().findFirst();
  }

  /** How many buckets have been begun. */
  public int buckets() {
    return Folders.list(Locations.path(store.scratch(name))).size();
  }

  /** Frees the spill's room before the next commit does. For the driver alone. */
  public void delete() {
    store.remove(store.scratch(name));
  }

  private String folder(int bucket) {
    return store.scratch(name) + "/" + Store.padded(bucket);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
