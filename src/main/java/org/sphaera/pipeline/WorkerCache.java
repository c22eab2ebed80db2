package org.sphaera.pipeline;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.AttitudeBlock;
import org.sphaera.kernel.Shard;
import org.sphaera.kernel.ShardWeights;
import org.sphaera.kernel.SourceFactors;
import org.sphaera.kernel.TransitOperator;
import org.sphaera.kernel.Vectors;
import org.sphaera.store.Kind;

/**
 * Decoded files, within a memory budget. A miss costs time only.
 *
 * <p>Passes visit everything in a cycle, where evicting the least recently used would miss every
 * time. So a slot keeps its value until a newer generation replaces it, and what does not fit is
 * not admitted. A value gives way only to one that is dearer to miss.
 */
final class WorkerCache {
  private record Entry(int generation, Object value, long bytes, int rank) {}

  /** A name and an index, such as the attitude's state in one chunk. */
  record Slot(Object name, int index) {}

  private final long budget;
  private final Map<Slot, Entry> entries = new HashMap<>();
  private final Map<Slot, Object> loading = new ConcurrentHashMap<>();
  private long used;

  WorkerCache(long budget) {
    this.budget = budget;
  }

  /** The cached value, or else the loader's; two threads never load one slot at once. */
  @SuppressWarnings("unchecked") // A slot's name fixes the type of its values.
  <T> T get(Slot slot, int generation, Supplier<T> loader) {
    synchronized (loading.computeIfAbsent(slot, unused -> new Object())) {
      Object cached = find(slot, generation);
      if (cached != null) {
        return (T) cached;
      }
      T value = loader.get();
      put(slot, generation, value);
      return value;
    }
  }

  synchronized void put(Slot slot, int generation, Object value) {
    Entry old = entries.remove(slot);
    used -= old == null ? 0 : old.bytes;
    long bytes = footprint(value);
    for (int rank = 0; rank < rank(slot, value) && used + bytes > budget; rank++) {
      for (Iterator<Entry> all = entries.values().iterator();
          all.hasNext() && used + bytes > budget; ) {
        Entry entry = all.next();
        if (entry.rank == rank) {
          used -= entry.bytes;
          all.remove();
        }
      }
    }
    if (used + bytes <= budget) {
      entries.put(slot, new Entry(generation, value, bytes, rank(slot, value)));
      used += bytes;
    }
  }

  private synchronized @Nullable Object find(Slot slot, int generation) {
    Entry entry = entries.get(slot);
    return entry != null && entry.generation == generation ? entry.value : null;
  }

  /** A miss costs: reading bulk; factoring a band; reading a file; or work in every task. */
  private static int rank(Slot slot, Object value) {
    if (value instanceof TransitOperator || value instanceof ShardWeights) {
      return 0;
    }
    return value instanceof AttitudeBlock ? 1 : slot.name instanceof Kind ? 2 : 3;
  }

  private static long footprint(Object value) {
    if (value instanceof double[] values) {
      return 8L * values.length;
    } else if (value instanceof Vectors vectors) {
      return 4 * footprint(vectors.x());
    } else if (value instanceof AttitudeBlock block) {
      return 5 * footprint(block.normals()) / 2;
    } else if (value instanceof SourceFactors factors) {
      return footprint(factors.covariance());
    } else if (value instanceof Shard shard) {
      return 300L * shard.size() + 4L * shard.knots().runs().length;
    } else if (value instanceof ShardWeights weights) {
      return 4L * weights.weight().length + 20L * weights.demotions().length;
    } else if (value instanceof TransitOperator transits) {
      return 4L * (transits.rows().length + transits.knot().length)
          + 4L * (transits.effects().layout().length + transits.effects().values().length);
    }
    throw new IllegalArgumentException("no footprint for " + value.getClass());
  }
}
