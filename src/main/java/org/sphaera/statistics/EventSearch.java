package org.sphaera.statistics;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;
import static org.sphaera.statistics.TimePattern.CELLS_PER_KNOT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.astrometry.Tcb;
import org.sphaera.mission.KnotGrid;

/**
 * Finds clanks and hits in the mean residuals of consecutive cells of time.
 *
 * <p>Where a few cells stand out, the residuals around them are fitted by the attitude's spline
 * plus a step, and by the spline plus a kink, at each instant nearby. The best of those fits gives
 * the event's kind, time and size, although the solution's spline has already absorbed most of it.
 *
 * @param weighted the sum of weight times residual in each cell, 1 / uas
 * @param weight the sum of the weights
 * @param start of cell 0, which lies at a knot
 */
record EventSearch(double[] weighted, double[] weight, long start, double cellNs) {
  /** An event leaves most of its residuals within so many cells of it, on either side. */
  private static final int NEAR = CELLS_PER_KNOT;

  /** The knot intervals on either side that a fit takes in. Further out the ringing is below 3%. */
  private static final int REACH = 6;

  private static final int FIT_CELLS = 2 * REACH * CELLS_PER_KNOT;
  private static final int FIT_KNOTS = 2 * REACH + KnotGrid.ORDER - 1;

  /** An event must lower chi-square by this much: seven sigma, which no mission's noise reaches. */
  private static final double LEAST_GAIN = 49;

  /** And it must explain this share of what the cells around it have beyond the noise. */
  private static final double LEAST_SHARE = 0.6;

  /** The median of a unit normal's square. */
  private static final double MEDIAN_SQUARE = 0.455;

  /** The B-splines at the middles of a fit's cells. */
  private static final DMatrixRMaj SPLINES = splines();

  /**
   * The events whose cells are among {@code shared}; the noise is judged over stretches of cells.
   */
  List<AttitudeEvent> find(BitSet shared, int stretchCells) {
    int cells = weight.length;
    double[] square = new double[cells];
    Arrays.setAll(square, c -> weight[c] > 0 ? weighted[c] * weighted[c] / weight[c] : 0);
    double[] excess = new double[cells];
    for (int c = NEAR; c < cells - NEAR; c++) {
      for (int near = c - NEAR; near < c + NEAR; near++) {
        excess[c] += square[near];
      }
    }
    List<AttitudeEvent> events = new ArrayList<>();
    for (int from = 0; from < cells; from += stretchCells) {
      int to = Math.min(cells, from + stretchCells);
      double noise = Double.NaN;
      for (int c = from; c < to; c++) {
        if (excess[c] > LEAST_GAIN && shared.get(c) && isPeak(excess, c)) {
          noise = Double.isNaN(noise) ? noise(square, from, to) : noise;
          if (excess[c] > LEAST_GAIN * noise) {
            fit(c, noise, excess[c]).ifPresent(events::add);
          }
        }
      }
    }
    return events;
  }

  /** The variance of a cell's mean over its formal one, but at least 1. */
  private static double noise(double[] square, int from, int to) {
    double[] sorted = Arrays.stream(square, from, to).filter(value -> value > 0).sorted().toArray();
    return sorted.length == 0 ? 1 : Math.max(1, sorted[sorted.length / 2] / MEDIAN_SQUARE);
  }

  private static boolean isPeak(double[] excess, int c) {
    for (int other = Math.max(0, c - FIT_CELLS / 2);
        other < Math.min(excess.length, c + FIT_CELLS / 2);
        other++) {
      if (excess[other] > excess[c] || (excess[other] == excess[c] && other < c)) {
        return false;
      }
    }
    return true;
  }

  private Optional<AttitudeEvent> fit(int peak, double noise, double excess) {
    int first = (peak / CELLS_PER_KNOT - REACH) * CELLS_PER_KNOT;
    double[] root = new double[FIT_CELLS];
    double[] data = new double[FIT_CELLS];
    for (int i = Math.max(0, -first); i < Math.min(FIT_CELLS, weight.length - first); i++) {
      root[i] = Math.sqrt(weight[first + i]);
      data[i] = root[i] > 0 ? weighted[first + i] / root[i] : 0;
    }
    double[][] basis = orthonormalSplines(root);
    AttitudeEvent best = null;
    // In a noisy stretch of time some instant always stands out, but explains little of the whole.
    removeSplines(basis, data);
    double beyondNoise = dot(data, data) - noise * FIT_CELLS;
    double bestGain = Math.max(LEAST_GAIN * noise, Math.max(excess / 2, LEAST_SHARE * beyondNoise));
    for (AttitudeEvent.Type type : AttitudeEvent.Type.values()) {
      for (int halves = -4 * NEAR; halves <= 4 * NEAR; halves++) {
        double at = peak - first + halves / 2.0;
        double[] shape = new double[FIT_CELLS];
        Arrays.setAll(
            shape,
            i ->
                root[i]
                    * (type == AttitudeEvent.Type.CLANK
                        ? Math.max(0, Math.min(1, i + 1 - at))
                        : Math.max(0, i + 0.5 - at)));
        double whole = dot(shape, shape);
        removeSplines(basis, shape);
        double norm = dot(shape, shape);
        double product = dot(shape, data);
        if (norm > 1e-12 * whole && product * product > bestGain * norm) {
          bestGain = product * product / norm;
          double perUnit = type == AttitudeEvent.Type.CLANK ? 1 : Tcb.SECOND / cellNs;
          // A residual is positive where the true attitude lags, so the step has the other sign.
          best =
              new AttitudeEvent(
                  start + (long) ((first + at) * cellNs),
                  type,
                  -product / norm * perUnit / UAS_PER_MAS,
                  Math.sqrt(bestGain / noise));
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /**
   * The weighted B-splines by Gram and Schmidt; one that the cells do not determine becomes zero.
   */
  private static double[][] orthonormalSplines(double[] root) {
    double[][] basis = new double[FIT_KNOTS][FIT_CELLS];
    for (int knot = 0; knot < FIT_KNOTS; knot++) {
      double[] column = new double[FIT_CELLS];
      int index = knot;
      Arrays.setAll(column, i -> root[i] * SPLINES.get(i, index));
      double whole = dot(column, column);
      removeSplines(basis, column);
      double norm = dot(column, column);
      Arrays.setAll(basis[knot], i -> norm > 1e-10 * whole ? column[i] / Math.sqrt(norm) : 0);
    }
    return basis;
  }

  private static void removeSplines(double[][] basis, double[] column) {
    for (double[] spline : basis) {
      double along = dot(spline, column);
      for (int i = 0; i < column.length; i++) {
        column[i] -= along * spline[i];
      }
    }
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static DMatrixRMaj splines() {
    DMatrixRMaj splines = new DMatrixRMaj(FIT_CELLS, FIT_KNOTS);
    for (int i = 0; i < FIT_CELLS; i++) {
      KnotGrid.basis(
          (i % CELLS_PER_KNOT + 0.5) / CELLS_PER_KNOT,
          splines.data,
          splines.getIndex(i, i / CELLS_PER_KNOT));
    }
    return splines;
  }
}
