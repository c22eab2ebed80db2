package org.sphaera.input.catalogue;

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
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Temporary;
import org.sphaera.file.Words;
import org.sphaera.input.column.Table;
import org.sphaera.table.format.Scratch;

/**
 * Refuses an id that a table gives twice. The first ids are checked in memory as they come. Beyond
 * that, all are dealt by hash into temporary files, which are checked one by one at the end.
 */
final class UniqueIds implements AutoCloseable {
  static final int IN_MEMORY = 500_000;
  private static final int BUCKET_BITS = 8;
  private static final int POSITION_BITS = 44;

  private final Path file;
  private final int capacity;
  private final Map<String, Long> positions = new HashMap<>();
  private final List<Scratch> files = new ArrayList<>();
  private final List<DataOutputStream> buckets = new ArrayList<>();
  private final long[] sizes = new long[1 << BUCKET_BITS];

  /** How messages name the rows of each table. An entry of {@link #positions} has its index. */
  private final List<String> prefixes = new ArrayList<>();

  private @Nullable Table last;

  UniqueIds(Path file, int capacity) {
    this.file = file;
    this.capacity = capacity;
  }

  /** Whether an id is among those that are still checked in memory. */
  boolean contains(String id) {
    return positions.containsKey(id);
  }

  /** Adds the id of the table's current row. */
  void add(String id, Table table) {
    if (!table.equals(last)) {
      last = table;
      prefixes.add(table.placePrefix());
    }
    long position = (long) (prefixes.size() - 1) << POSITION_BITS | table.position();
    try {
      if (!buckets.isEmpty()) {
        spill(id, position);
        return;
      }
      remember(id, position);
      if (positions.size() > capacity) {
        moveToDisk();
      }
    } catch (IOException e) {
      throw Temporary.failure(e);
    }
  }

  /** Completes the check, after the last row. */
  void finish() {
    try {
      for (int bucket = 0; bucket < buckets.size(); bucket++) {
        buckets.get(bucket).close();
        positions.clear();
        try (var in =
            new DataInputStream(
                new BufferedInputStream(Files.newInputStream(files.get(bucket).path())))) {
          for (long i = 0; i < sizes[bucket]; i++) {
            remember(new String(in.readNBytes(in.readInt()), UTF_8), in.readLong());
          }
        }
      }
    } catch (IOException e) {
      throw Temporary.failure(e);
    }
  }

  @Override
  public void close() {
    try {
      for (DataOutputStream bucket : buckets) {
        bucket.close();
      }
    } catch (IOException e) {
      throw Temporary.failure(e);
    } finally {
      files.forEach(Scratch::close);
    }
  }

  private void remember(String id, long position) {
    Long earlier = positions.putIfAbsent(id, position);
    if (earlier != null) {
      throw new BadInputException(
          "%s: duplicate id \"%s\" in %s and %s. Remove one of the rows, or choose a column of unique ids with --column source_id=NAME, or number the rows with --column source_id=none."
              .formatted(file, Words.shown(id), place(earlier), place(position)));
    }
  }

  private void moveToDisk() throws IOException {
    while (files.size() < sizes.length) {
      Scratch bucket = new Scratch();
      files.add(bucket);
      buckets.add(
          new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(bucket.path()))));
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

  private String place(long position) {
    return prefixes.get((int) (position >>> POSITION_BITS))
        + (position & (1L << POSITION_BITS) - 1);
  }
}
