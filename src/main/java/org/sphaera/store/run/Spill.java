package org.sphaera.store.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Source;
import org.sphaera.store.codec.Kind;

/**
 * The one sort: it deals streams of any length into numbered buckets in a run's scratch folder,
 * within a fixed amount of memory. Any number of writers may fill a spill at once, on any machines.
 *
 * <p>A writer that has buffered enough leaves one piece for each bucket, as a file of the spill's
 * kind in the bucket's "generation". Nothing is appended, so a spill works on an object store; and
 * a task that is repeated writes the same pieces under the same names. A Beam shuffle would not do,
 * because the direct runner holds that in memory.
 *
 * @param bytes roughly what a record takes in memory
 */
public record Spill<T>(Store store, Kind<List<T>> kind, ToIntFunction<T> bytes) {
  private static final int BUFFERED_BYTES = 64 << 20;

  public static Spill<Source> ofSources(Store store, String name) {
    return new Spill<>(store, Kind.SPILLED_SOURCES.named("of-" + name), source -> 400);
  }

  /** Fills the spill. Its records count once it has been flushed. */
  public final class Writer {
    private final Kind<List<T>> pieces;
    private final Map<Integer, List<T>> buffers = new HashMap<>();
    private long buffered;
    private int flushes;

    private Writer(int number) {
      pieces = kind.named(Store.padded(number));
    }

    public void add(int bucket, T value) {
      buffers.computeIfAbsent(bucket, unused -> new ArrayList<>()).add(value);
      buffered += bytes.applyAsInt(value);
      if (buffered > BUFFERED_BYTES) {
        flush();
      }
    }

    public void flush() {
      buffers.forEach((bucket, values) -> store.write(pieces, bucket, flushes, values));
      buffers.clear();
      buffered = 0;
      flushes++;
    }
  }

  /** A writer with a number that no other writer of this spill has. */
  public Writer writer(int number) {
    return new Writer(number);
  }

  /** Visits a bucket's records, by the writers' numbers and then as they were added. */
  public void forEach(int bucket, Consumer<T> visitor) {
    store
        .series(kind, bucket)
        .files()
        .forEach(piece -> kind.codec().read(piece.toString()).forEach(visitor));
  }

  /** Frees the room of so many buckets before the next commit does. For the driver alone. */
  public void delete(int buckets) {
    store.remove(
        IntStream.range(0, buckets)
            .mapToObj(bucket -> store.series(kind, bucket).files())
            .flatMap(List::stream)
            .toList());
  }
}
