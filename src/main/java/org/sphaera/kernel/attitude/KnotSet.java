package org.sphaera.kernel.attitude;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Observations;

/**
 * The knots that a shard's measurements depend on. A patch of sky is in view for a small part of
 * the time, so a shard works on compact local arrays that hold these knots alone, in order.
 *
 * @param runs the first knot and the length of each run of consecutive knots
 */
public record KnotSet(int[] runs) {
  /** Marks the knots that a source's measurements depend on. */
  public static void mark(KnotGrid grid, Observations observations, BitSet knots) {
    long end = Long.MIN_VALUE;
    for (int i = 0; i < observations.count; i++) {
      if (observations.time[i] >= end) {
        int interval = grid.interval(observations.time[i]);
        knots.set(interval, interval + KnotGrid.ORDER);
        end = grid.origin() + (interval + 1) * grid.spacing();
      }
    }
  }

  public static KnotSet of(BitSet knots) {
    IntStream.Builder runs = IntStream.builder();
    for (int first = knots.nextSetBit(0); first >= 0; ) {
      int end = knots.nextClearBit(first);
      runs.add(first).add(end - first);
      first = knots.nextSetBit(end);
    }
    return new KnotSet(runs.build().toArray());
  }

  /** The knots in a local array. */
  public int capacity() {
    int size = 0;
    for (int run = 0; run < runs.length; run += 2) {
      size += runs[run + 1];
    }
    return size;
  }

  /** A local array of three values a knot, taken from the arrays of the chunks. */
  public double[] gather(Chunks chunks, IntFunction<double[]> chunkValues) {
    return gather(chunks, 3, chunkValues);
  }

  /** Likewise with {@code width} values a knot. */
  public double[] gather(Chunks chunks, int width, IntFunction<double[]> chunkValues) {
    double[] local = new double[width * capacity()];
    double[] values = local;
    int first = 0;
    int end = 0;
    int at = 0;
    for (int run = 0; run < runs.length; run += 2) {
      int knot = runs[run];
      int stop = knot + runs[run + 1];
      while (knot < stop) {
        if (knot >= end) {
          int chunk = chunks.holding(knot);
          values = chunkValues.apply(chunk);
          first = chunks.first(chunk);
          end = chunks.first(chunk + 1);
        }
        int count = Math.min(stop, end) - knot;
        System.arraycopy(values, width * (knot - first), local, at, width * count);
        at += width * count;
        knot += count;
      }
    }
    return local;
  }

  /** Receives the runs that fall in a chunk, and where they lie in the local arrays. */
  @FunctionalInterface
  public interface ChunkVisitor {
    void accept(int chunk, int[] runs, int localFrom, int localTo);
  }

  /** Visits the part in each chunk, overlap included, that has one; or the empty ones too. */
  public void split(Chunks chunks, boolean everyChunk, ChunkVisitor visitor) {
    int first = 0;
    int firstLocal = 0;
    for (int chunk = 0; chunk < chunks.count(); chunk++) {
      int from = chunks.from(chunk);
      int to = chunks.to(chunk);
      for (; first < runs.length && runs[first] + runs[first + 1] <= from; first += 2) {
        firstLocal += runs[first + 1];
      }
      int end = first;
      int size = 0;
      for (; end < runs.length && runs[end] < to; end += 2) {
        size += runs[end + 1];
      }
      if (end > first) {
        int[] part = Arrays.copyOfRange(runs, first, end);
        int before = Math.max(0, from - part[0]);
        int after = Math.max(0, part[part.length - 2] + part[part.length - 1] - to);
        part[0] += before;
        part[1] -= before;
        part[part.length - 1] -= after;
        visitor.accept(chunk, part, firstLocal + before, firstLocal + size - after);
      } else if (everyChunk) {
        visitor.accept(chunk, new int[0], 0, 0);
      }
    }
  }

  /** Finds a knot's place in the local arrays. */
  public Index index() {
    return new Index(this);
  }

  /** Counts the set's knots before a given one, from a bitmap and its running totals. */
  public static final class Index {
    private final long[] words;
    private final int[] before;

    private Index(KnotSet set) {
      BitSet knots = new BitSet();
      for (int run = set.runs.length - 2; run >= 0; run -= 2) {
        knots.set(set.runs[run], set.runs[run] + set.runs[run + 1]);
      }
      words = knots.toLongArray();
      before = new int[words.length];
      for (int i = 1; i < words.length; i++) {
        before[i] = before[i - 1] + Long.bitCount(words[i - 1]);
      }
    }

    public int local(int knot) {
      return before[knot >> 6] + Long.bitCount(words[knot >> 6] & ((1L << knot) - 1));
    }
  }

  /** The knot at each place of the local arrays. */
  public int[] toArray() {
    int[] knots = new int[capacity()];
    for (int run = 0, at = 0; run < runs.length; run += 2) {
      for (int knot = runs[run]; knot < runs[run] + runs[run + 1]; knot++) {
        knots[at++] = knot;
      }
    }
    return knots;
  }
}
