package org.sphaera.kernel;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.Arrays;

/** The sums that a pass returns. Shards and chunks each make one, and they are added in order. */
public record Tally(double[] values) implements Serializable {

  /** What is summed. "Update" is per unit of alpha, and sources are the primary ones. */
  public enum Sum {
    Q(1),
    R_DOT_P(1),
    R_DOT_W(1),
    R_DOT_NEXT(1),
    OBSERVATIONS(1),
    UNKNOWNS(1),
    SOURCES(1),
    UPDATE_SQUARED(PARAMETERS),
    UPDATE_DOT_PREVIOUS(1),
    PREVIOUS_SQUARED(1),
    /** The squared parallax part of w, before this pass. */
    SUGGESTION_SQUARED(1),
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

  private static final int[] OFFSETS = new int[Sum.values().length + 1];

  static {
    for (Sum sum : Sum.values()) {
      OFFSETS[sum.ordinal() + 1] = OFFSETS[sum.ordinal()] + sum.size;
    }
  }

  public Tally() {
    this(new double[OFFSETS[OFFSETS.length - 1]]);
  }

  public void add(Sum sum, double value) {
    add(sum, 0, value);
  }

  public void add(Sum sum, int index, double value) {
    values[OFFSETS[sum.ordinal()] + index] += value;
  }

  public void add(Tally other) {
    Sums.add(other.values, values);
  }

  public double get(Sum sum) {
    return values[OFFSETS[sum.ordinal()]];
  }

  public double[] all(Sum sum) {
    return Arrays.copyOfRange(values, OFFSETS[sum.ordinal()], OFFSETS[sum.ordinal() + 1]);
  }
}
