package org.sphaera.algebra;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An even sample of a stream of any length. Whenever it is too large, every other value is dropped.
 */
public final class EvenSample<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final int most;
  private ArrayList<T> values = new ArrayList<>();
  private long stride = 1;
  private long offered;

  public EvenSample(int most) {
    this.most = most;
  }

  public void add(T value) {
    if (offered++ % stride == 0) {
      values.add(value);
      thinTo(stride);
    }
  }

  /** Adds the sample of another stream. */
  public void addAll(EvenSample<T> other) {
    thinTo(other.stride);
    long step = stride / other.stride;
    for (long i = offered % step; i < other.values.size(); i += step) {
      values.add(other.values.get((int) i));
    }
    offered++;
    thinTo(stride);
  }

  public List<T> values() {
    return values;
  }

  private void thinTo(long leastStride) {
    for (; stride < leastStride || values.size() > most; stride *= 2) {
      List<T> all = values;
      values =
          IntStream.iterate(0, i -> i < all.size(), i -> i + 2)
              .mapToObj(all::get)
              .collect(Collectors.toCollection(ArrayList::new));
    }
  }
}
