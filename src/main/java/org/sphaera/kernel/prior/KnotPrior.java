package org.sphaera.kernel.prior;

import java.util.BitSet;

/**
 * Pseudo-observations of the attitude over a run of knots, each of which asks a sum of unknowns to
 * be zero. {@code active} marks the knots that a primary source's measurement depends on.
 */
public interface KnotPrior {
  /** Receives a row: the factors of the unknowns from a knot's first one on, over its error. */
  @FunctionalInterface
  interface Row {
    void accept(int knot, double[] factors);
  }

  /**
   * Visits the rows that begin at a knot. None reaches over more than four knots, and between two
   * knots the rows together must couple the axes symmetrically.
   */
  void forEachRow(BitSet active, int knot, Row row);

  /**
   * Adds the rows' part of r at x; returns their share of Q for the knots {@code from} up to {@code
   * to}.
   */
  double addResidual(BitSet active, double[] x, double[] residual, int from, int to);

  /** The unknowns at a knot that the measurements are still free to move. */
  default int freeAxes() {
    return 3;
  }
}
