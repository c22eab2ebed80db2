package org.sphaera.pipeline.task;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decoded files, within a memory budget. A miss costs time only.
 *
 * <p>Passes visit everything in a cycle, where evicting the least recently used would miss every
 * time. So a slot keeps its value until a newer generation replaces it, and what does not fit is
 * not admitted. A value gives way only to one that is dearer to miss.
 */
public final class WorkerCache {
  private record Entry(int generation, Object value, long bytes, int rank) {}

  /** A name and an index, such as the attitude's state in one chunk. */
  public record Slot(Object name, int index) {}

  private final Map<Slot, Entry> entries = new HashMap<>();
  private final Map<Slot, Object> loading = new ConcurrentHashMap<>();
  private long budget;
  private long used;
  private final AtomicLong hitBytes = new AtomicLong();
  private final AtomicLong missedBytes = new AtomicLong();

  public WorkerCache(long budget) {
    this.budget = budget;
  }

  /** The cached value, or else the loader's; two threads never load one slot at once. */
  @SuppressWarnings("unchecked") // A slot's name fixes the type of its values.
  public <T> T get(Slot slot, int generation, Supplier<T> loader) {
    synchronized (loading.computeIfAbsent(slot, unused -> new Object())) {
      Object cached = find(slot, generation);
      if (cached != null) {
        count(cached, hitBytes);
        return (T) cached;
      }
      T value = loader.get();
      count(value, missedBytes);
      put(slot, generation, value);
      return value;
    }
  }

  public synchronized void put(Slot slot, int generation, Object value) {
    Entry old = entries.remove(slot);
    used -= old == null ? 0 : old.bytes;
    long bytes = CacheCosts.footprint(value);
    int rank = CacheCosts.rank(slot.name, value);
    makeRoom(bytes, rank);
    if (used + bytes <= budget) {
      entries.put(slot, new Entry(generation, value, bytes, rank));
      used += bytes;
    }
  }

  /** Changes the budget. If that shrinks it, the values that are cheapest to miss go first. */
  synchronized void resize(long bytes) {
    budget = bytes;
    makeRoom(0, entries.values().stream().mapToInt(Entry::rank).max().orElse(0) + 1);
  }

  /**
   * Hands over the bytes of operators and weights that were found, and not found, since the last
   * call.
   */
  void drain(ObjLongConsumer<String> counters) {
    counters.accept("cache_hit_bytes", hitBytes.getAndSet(0));
    counters.accept("cache_missed_bytes", missedBytes.getAndSet(0));
  }

  private static void count(Object value, AtomicLong bytes) {
    if (CacheCosts.isBulk(value)) {
      bytes.addAndGet(CacheCosts.footprint(value));
    }
  }

  synchronized long usedBytes() {
    return used;
  }

  /** Evicts values below a rank until so many more bytes fit, or none of those is left. */
  private void makeRoom(long bytes, int belowRank) {
    for (int rank = 0; rank < belowRank && used + bytes > budget; rank++) {
      for (Iterator<Entry> all = entries.values().iterator();
          all.hasNext() && used + bytes > budget; ) {
        Entry entry = all.next();
        if (entry.rank == rank) {
          used -= entry.bytes;
          all.remove();
        }
      }
    }
  }

  private synchronized @Nullable Object find(Slot slot, int generation) {
    Entry entry = entries.get(slot);
    return entry != null && entry.generation == generation ? entry.value : null;
  }
}
