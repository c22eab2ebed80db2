package org.sphaera.scheme;

/** Notices when a quantity that should keep shrinking has ceased to. */
final class Stall {
  /** What converges at all shrinks to this share of its least within a few tries. */
  static final double PROGRESS = 0.85;

  /** So many tries, each of them a whole leg of CG or a pass near the rounding floor. */
  static final int PATIENCE = 4;

  private final int patience;
  private double least = Double.POSITIVE_INFINITY;
  private int since;

  Stall(int patience) {
    this.patience = patience;
  }

  /** Takes the next value, and tells whether the sequence has stalled. */
  boolean after(double value) {
    if (value < PROGRESS * least) {
      least = value;
      since = 0;
    } else {
      since++;
    }
    return since >= patience;
  }
}
