package org.sphaera.epoch;

/** The fields of Gaia's {@code transit_id} that say where a transit was. */
public final class TransitId {
  private static final int ROW_SHIFT = 12;
  private static final int FIELD_SHIFT = 15;
  private static final int TIME_SHIFT = 17;

  /** The unit of the time that Gaia's ids begin with, ns. */
  private static final long TICK = 204_800;

  private TransitId() {}

  /** An id in Gaia's layout. It counts time from J2010.0, where Gaia's count on-board time. */
  public static long of(long time, boolean following, int row) {
    return (Math.floorDiv(time, TICK) << TIME_SHIFT)
        | (following ? 1L << FIELD_SHIFT : 0)
        | ((long) (row & 7) << ROW_SHIFT);
  }

  public static boolean following(long id) {
    return ((id >> FIELD_SHIFT) & 3) == 1;
  }

  /** From 1 to 7; 0 in an id that has none. */
  public static int row(long id) {
    return (int) (id >> ROW_SHIFT) & 7;
  }
}
