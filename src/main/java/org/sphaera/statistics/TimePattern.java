package org.sphaera.statistics;

import static org.sphaera.mission.TimeBins.BINS_PER_GROUP;

import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.mission.TimeBins;

/**
 * What the primary sources' AL residuals have in common at one time, within a group of time bins.
 * That is the part of the attitude that the spline has failed to follow.
 *
 * <p>Residuals R of weight w are summed in cells of a quarter of a knot interval. The products w R
 * w' R' of two different sources in a cell have the mean w w' v, where v is the variance that they
 * share. Neither a source's own noise nor an error of one CCD adds to that.
 *
 * @param products for each stretch of time, the sum of those products
 * @param weights likewise of w w'
 */
public record TimePattern(double[] products, double[] weights, List<AttitudeEvent> events) {
  public static final int KNOTS_PER_BIN = 16;

  static final int CELLS_PER_KNOT = 4;
  static final int CELLS = KNOTS_PER_BIN * CELLS_PER_KNOT;

  // A bin's sums: w R and w for each cell; then what pairs from one source add to their squares.
  private static final int OWN_PRODUCTS = 2 * CELLS;
  private static final int OWN_WEIGHTS = OWN_PRODUCTS + 1;
  static final int SUMS = OWN_WEIGHTS + 1;

  /** A stretch of 256 knot intervals has a few events at most, and enough cells to tell v to 5%. */
  private static final int BINS_PER_STRETCH = 16;

  /** Adds a measurement to a cell, in which its source has the given sums so far. */
  static void add(
      double[] sums,
      int cell,
      double weight,
      double weighted,
      double weightBefore,
      double weightedBefore) {
    sums[2 * cell] += weighted;
    sums[2 * cell + 1] += weight;
    sums[OWN_PRODUCTS] += weighted * (weighted + 2 * weightedBefore);
    sums[OWN_WEIGHTS] += weight * (weight + 2 * weightBefore);
  }

  /** The pattern in a group of bins, from the shards' parts in order. */
  public static TimePattern of(TimeBins bins, int group, List<BinSums> parts) {
    double[] sums = BinSums.addUp(parts, SUMS);
    int used = Math.min(BINS_PER_GROUP, bins.bins() - group * BINS_PER_GROUP);
    double[] products = new double[(used + BINS_PER_STRETCH - 1) / BINS_PER_STRETCH];
    double[] weights = products.clone();
    double[] weighted = new double[CELLS * used];
    double[] weight = weighted.clone();
    BitSet shared = new BitSet();
    for (int bin = 0; bin < used; bin++) {
      double squares = 0;
      double squaredWeights = 0;
      for (int cell = 0, at = CELLS * bin; cell < CELLS; cell++, at++) {
        weighted[at] = sums[SUMS * bin + 2 * cell];
        weight[at] = sums[SUMS * bin + 2 * cell + 1];
        squares += weighted[at] * weighted[at];
        squaredWeights += weight[at] * weight[at];
      }
      products[bin / BINS_PER_STRETCH] += squares - sums[SUMS * bin + OWN_PRODUCTS];
      weights[bin / BINS_PER_STRETCH] += squaredWeights - sums[SUMS * bin + OWN_WEIGHTS];
      // What one or two sources show alone may as well be a fault of theirs.
      shared.set(CELLS * bin, CELLS * (bin + 1), sums[SUMS * bin + OWN_PRODUCTS] < squares / 2);
    }
    EventSearch search =
        new EventSearch(
            weighted, weight, bins.start(group * BINS_PER_GROUP), (double) bins.length() / CELLS);
    return new TimePattern(products, weights, search.find(shared, CELLS * BINS_PER_STRETCH));
  }

  /**
   * The RMS that the sources share in the median stretch of a mission, uas; 0 unless nearly all
   * stretches show some. Under a good fit v is below zero, because the spline follows the noise.
   */
  public static double sharedErrorUas(List<TimePattern> groups) {
    DoubleStream.Builder all = DoubleStream.builder();
    for (TimePattern group : groups) {
      for (int i = 0; i < group.weights.length; i++) {
        if (group.weights[i] > 0 && group.products[i] != 0) {
          all.add(group.products[i] / group.weights[i]);
        }
      }
    }
    double[] variances = all.build().sorted().toArray();
    boolean clear = variances.length >= 8 && variances[variances.length / 8] > 0;
    return clear ? Math.sqrt(variances[variances.length / 2]) : 0;
  }

  /** The bins in which the residuals of a solution are searched. */
  public static TimeBins bins(Problem problem) {
    return problem.bins(KNOTS_PER_BIN);
  }
}
