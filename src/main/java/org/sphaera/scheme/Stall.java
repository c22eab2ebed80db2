package org.sphaera.scheme;

/** Notices when a quantity that should keep shrinking has ceased to. */
final class Stall {
  private final int patience;
  private final double progress;
  private double least = Double.POSITIVE_INFINITY;
  private int since;

  /**
   * Stalled means: {@code patience} values in a row, none below {@code progress} times the least.
   */
  Stall(int patience, double progress) {
    this.patience = patience;
    this.progress = progress;
  }

  /** Takes the next value, and tells whether the sequence has stalled. */
  boolean after(double value) {
    if (value < progress * least) {
      least = value;
      since = 0;
    } else {
      since++;
    }
    return since >= patience;
  }
}
