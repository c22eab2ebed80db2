package org.sphaera.kernel.source;

import java.util.stream.IntStream;

/**
 * One source's equations, in which consecutive measurements may share a row of partial derivatives.
 *
 * @param rows one for each group of measurements
 * @param end of each group: the measurement after its last
 * @param h the residual of each measurement
 */
public record GroupedEquations(SourceBlock rows, int[] end, double[] h) {

  /** Equations with a row for every measurement. */
  public static GroupedEquations ungrouped(SourceBlock rows, double[] h) {
    return new GroupedEquations(rows, IntStream.rangeClosed(1, rows.count()).toArray(), h);
  }

  /** The number of measurements. */
  public int count() {
    return rows.count() == 0 ? 0 : end[rows.count() - 1];
  }
}
