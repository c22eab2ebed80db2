package org.sphaera.report.draw;

import java.util.Arrays;
import org.sphaera.astrometry.Healpix;

/** A quantity of the sources over the sky: its median in each HEALPix cell, and its RMS. */
public final class CellMedians {
  /** The paper's maps have the 12,288 cells of this level. */
  static final int FINEST_LEVEL = 5;

  private static final double STARS_PER_CELL = 8;

  private final Median[] cells;
  private double squares;
  private long count;

  public CellMedians(int level) {
    cells = new Median[Healpix.cells(level)];
    Arrays.setAll(cells, cell -> new Median());
  }

  /** The level whose cells come nearest to the paper's eight stars each. */
  public static int levelFor(long sources) {
    double splits = Math.log((double) sources / STARS_PER_CELL / Healpix.cells(0)) / Math.log(4);
    return (int) Math.max(0, Math.min(FINEST_LEVEL, Math.round(splits)));
  }

  /** Passes over a value that is unknown. */
  public void add(int cell, double value) {
    if (Double.isFinite(value)) {
      cells[cell].add(value);
      squares += value * value;
      count++;
    }
  }

  /** By nested cell; NaN where there is no source. */
  public double[] medians() {
    return Arrays.stream(cells).mapToDouble(Median::value).toArray();
  }

  public double rms() {
    return Math.sqrt(squares / (double) count);
  }
}
