package org.sphaera.mission;

/** Where and what a measurement is, packed into the low 13 bits of a {@code short}. */
public final class Detector {
  /** The bits that tell the line measured against: strip, field and direction. */
  public static final int LINE_MASK = 0x7f;

  /** The highest strip or row. */
  public static final int MAX_INDEX = 31;

  private static final int FOLLOWING = 1 << 5;
  private static final int ACROSS_SCAN = 1 << 6;
  private static final int ROW_SHIFT = 7;
  private static final int INJECTED_OUTLIER = 1 << 12;

  private Detector() {}

  /** Rows and strips count from 1. */
  public static short of(boolean following, int row, int strip, boolean acrossScan) {
    return (short)
        (strip | (following ? FOLLOWING : 0) | (acrossScan ? ACROSS_SCAN : 0) | (row << ROW_SHIFT));
  }

  public static int strip(int detector) {
    return detector & MAX_INDEX;
  }

  public static int row(int detector) {
    return (detector >> ROW_SHIFT) & MAX_INDEX;
  }

  public static boolean following(int detector) {
    return (detector & FOLLOWING) != 0;
  }

  /** 0 for the preceding field, 1 for the following. */
  public static int field(int detector) {
    return (detector & FOLLOWING) >> 5;
  }

  public static boolean acrossScan(int detector) {
    return (detector & ACROSS_SCAN) != 0;
  }

  /** Part of a simulation's truth: read only to score the search for outliers. */
  public static boolean injectedOutlier(int detector) {
    return (detector & INJECTED_OUTLIER) != 0;
  }

  public static short asInjectedOutlier(int detector) {
    return (short) (detector | INJECTED_OUTLIER);
  }
}
