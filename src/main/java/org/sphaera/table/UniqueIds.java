package org.sphaera.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sphaera.error.RunFailedException;

/**
 * Refuses an id that a table gives twice. The first ids are checked in memory as they come. Beyond
 * that, all are dealt by hash into temporary files, which are checked one by one at the end.
 */
final class UniqueIds implements AutoCloseable {
  static final int IN_MEMORY = 500_000;
  private static final int BUCKET_BITS = 8;

  private final Table table;
  private final int capacity;
  private final Map<String, Long> positions = new HashMap<>();
  private final List<Path> files = new ArrayList<>();
  private final List<DataOutputStream> buckets = new ArrayList<>();
  private final long[] sizes = new long[1 << BUCKET_BITS];

  UniqueIds(Table table, int capacity) {
    this.table = table;
    this.capacity = capacity;
  }

  /** Adds the id of the table's current row. */
  void add(String id) {
    try {
      if (!buckets.isEmpty()) {
        spill(id, table.position());
        return;
      }
      remember(id, table.position());
      if (positions.size() > capacity) {
        moveToDisk();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Completes the check, after the last row. */
  void finish() {
    try {
      for (int bucket = 0; bucket < buckets.size(); bucket++) {
        buckets.get(bucket).close();
        positions.clear();
        try (var in =
            new DataInputStream(new BufferedInputStream(Files.newInputStream(files.get(bucket))))) {
          for (long i = 0; i < sizes[bucket]; i++) {
            remember(new String(in.readNBytes(in.readInt()), UTF_8), in.readLong());
          }
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      for (DataOutputStream bucket : buckets) {
        bucket.close();
      }
    } catch (IOException e) {
      throw failure(e);
    } finally {
      files.forEach(Scratch::delete);
    }
  }

  private void remember(String id, long position) {
    Long earlier = positions.putIfAbsent(id, position);
    if (earlier != null) {
      throw table.refusal(
          "duplicate id \"%s\" in %s and %s. Remove one of the rows, or choose a column of unique ids with --column source_id=NAME."
              .formatted(Cell.shown(id), table.place(earlier), table.place(position)));
    }
  }

  private void moveToDisk() throws IOException {
    while (files.size() < sizes.length) {
      Path file = Files.createTempFile("sphaera-", ".ids");
      files.add(file);
      buckets.add(new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file))));
    }
    for (Map.Entry<String, Long> entry : positions.entrySet()) {
      spill(entry.getKey(), entry.getValue());
    }
    positions.clear();
  }

  private void spill(String id, long position) throws IOException {
    // The top bits of a Fibonacci hash, so that a bucket's ids still spread out in a HashMap.
    int bucket = (id.hashCode() * 0x9E3779B9) >>> (Integer.SIZE - BUCKET_BITS);
    byte[] bytes = id.getBytes(UTF_8);
    DataOutputStream out = buckets.get(bucket);
    out.writeInt(bytes.length);
    out.write(bytes);
    out.writeLong(position);
    sizes[bucket]++;
  }

  private static RunFailedException failure(IOException cause) {
    return new RunFailedException(
        "Cannot use %s for the check of duplicate ids (%s). Free some space, or set java.io.tmpdir."
            .formatted(System.getProperty("java.io.tmpdir"), cause.getMessage()),
        cause);
  }
}
