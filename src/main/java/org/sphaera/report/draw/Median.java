package org.sphaera.report.draw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The median of a stream in bounded memory: the "remedian" of Rousseeuw and Bassett. It is exact up
 * to {@link #BATCH} values. A full batch hands its median to the next tier and starts afresh, so
 * four tiers hold the largest catalogue even if it all lies in one cell.
 */
final class Median {
  static final int BATCH = 127;

  private float[] batch = new float[8];
  private int size;
  private @Nullable Median next;

  private record Weighted(float value, long weight) {}

  void add(double value) {
    if (size == batch.length) {
      batch = Arrays.copyOf(batch, Math.min(BATCH, 2 * size));
    }
    batch[size++] = (float) value;
    if (size == BATCH) {
      Arrays.sort(batch);
      if (next == null) {
        next = new Median();
      }
      next.add(batch[BATCH / 2]);
      size = 0;
    }
  }

  /** NaN before the first value. */
  double value() {
    List<Weighted> kept = new ArrayList<>();
    long total = 0;
    long weight = 1;
    for (Median tier = this; tier != null; tier = tier.next) {
      for (int i = 0; i < tier.size; i++) {
        kept.add(new Weighted(tier.batch[i], weight));
      }
      total += weight * tier.size;
      weight *= BATCH;
    }
    kept.sort(Comparator.comparingDouble(Weighted::value));
    long below = 0;
    for (int i = 0; i < kept.size(); i++) {
      below += kept.get(i).weight();
      if (2 * below >= total) {
        int upper = 2 * below == total ? i + 1 : i;
        return ((double) kept.get(i).value() + kept.get(upper).value()) / 2;
      }
    }
    return Double.NaN;
  }
}
