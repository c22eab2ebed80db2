package org.sphaera.statistics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.stream.DoubleStream;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Healpix;

/**
 * A quantity of the sources over the sky: its median in each HEALPix cell, and its RMS. A cell that
 * lies in several shards gets the mean of their medians, so that a map's size is bounded.
 */
public final class CellMedians implements Serializable {
  private static final long serialVersionUID = 1;

  /** The paper's maps have the 12,288 cells of this level. */
  public static final int FINEST_LEVEL = 5;

  private static final double STARS_PER_CELL = 8;

  private final int level;

  /** By cell: the number of its sources, and that times their median. */
  private final HashMap<Integer, double[]> cells = new HashMap<>();

  private double squares;
  private long count;

  public CellMedians(int level) {
    this.level = level;
  }

  /** The level whose cells come nearest to the paper's eight stars each. */
  public static int levelFor(long sources) {
    double splits =
        StrictMath.log((double) sources / STARS_PER_CELL / Healpix.cells(0)) / StrictMath.log(4);
    return (int) Math.max(0, Math.min(FINEST_LEVEL, Math.round(splits)));
  }

  /** Takes what one shard has in a cell. It passes over values that are unknown. */
  public void add(int cell, DoubleStream values) {
    double[] known = values.filter(Double::isFinite).sorted().toArray();
    int n = known.length;
    if (n > 0) {
      add(cell, new double[] {n, n * (known[(n - 1) / 2] + known[n / 2]) / 2});
      squares += Arrays.stream(known).map(value -> value * value).sum();
      count += n;
    }
  }

  private void add(int cell, double[] sums) {
    Sums.add(sums, cells.computeIfAbsent(cell, unused -> new double[2]));
  }

  public void addAll(CellMedians part) {
    part.cells.forEach(this::add);
    squares += part.squares;
    count += part.count;
  }

  /** By nested cell; NaN where there is no source. */
  public double[] medians() {
    double[] medians = new double[Healpix.cells(level)];
    Arrays.fill(medians, Double.NaN);
    cells.forEach((cell, sums) -> medians[cell] = sums[1] / sums[0]);
    return medians;
  }

  /** The sources in each cell. */
  public double[] counts() {
    double[] counts = new double[Healpix.cells(level)];
    cells.forEach((cell, sums) -> counts[cell] = sums[0]);
    return counts;
  }

  public double rms() {
    return Math.sqrt(squares / (double) count);
  }
}
