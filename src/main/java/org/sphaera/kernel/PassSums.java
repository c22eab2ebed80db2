package org.sphaera.kernel;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.sphaera.algebra.LogHistogram;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.coarse.CoarseSpace;

/** The sums that a pass returns. Shards and chunks each make one, and they are added in order. */
public record PassSums(double[] values) implements Serializable {

  /** What is summed. "Update" is per unit of alpha, and sources are the primary ones. */
  public enum Sum {
    Q(1),
    R_DOT_P(1),
    R_DOT_W(1),
    R_DOT_NEXT(1),
    OBSERVATIONS(1),
    UNKNOWNS(1),
    /** Those of the attitude that only its prior holds, in a pass that sums the normals. */
    UNMEASURED(1),
    SOURCES(1),
    UPDATE_SQUARED(PARAMETERS),
    UPDATE_DOT_PREVIOUS(1),
    PREVIOUS_SQUARED(1),
    /** The squared parallax part of w, before this pass. */
    W_SQUARED(1),
    /** The mean parallax in the {@link CoarseSpace}'s solution. */
    ZERO_POINT(1),
    SOURCES_WITH_TRUTH(1),
    /** For each parameter, the coefficients of its summed squared error as a quadratic in alpha. */
    ERROR_MOMENTS(3 * PARAMETERS),
    FRAME_NORMALS(9),
    FRAME_OF_X(6),
    FRAME_OF_P(6),
    UPDATE_HISTOGRAM(LogHistogram.BINS);

    private final int size;

    Sum(int size) {
      this.size = size;
    }
  }

  private static final Map<Sum, Integer> OFFSETS = new EnumMap<>(Sum.class);
  private static final int SIZE;

  static {
    int size = 0;
    for (Sum sum : Sum.values()) {
      OFFSETS.put(sum, size);
      size += sum.size;
    }
    SIZE = size;
  }

  public PassSums() {
    this(new double[SIZE]);
  }

  public void add(Sum sum, double value) {
    add(sum, 0, value);
  }

  public void add(Sum sum, int index, double value) {
    values[offset(sum) + index] += value;
  }

  public void add(PassSums other) {
    Sums.add(other.values, values);
  }

  public double get(Sum sum) {
    return values[offset(sum)];
  }

  public double[] all(Sum sum) {
    return Arrays.copyOfRange(values, offset(sum), offset(sum) + sum.size);
  }

  private static int offset(Sum sum) {
    return Objects.requireNonNull(OFFSETS.get(sum));
  }
}
