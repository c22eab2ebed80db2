package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.TransitOperator.AC;
import static org.sphaera.kernel.operator.TransitOperator.AC_SPLINE;
import static org.sphaera.kernel.operator.TransitOperator.AL;
import static org.sphaera.kernel.operator.TransitOperator.AL_EAST;
import static org.sphaera.kernel.operator.TransitOperator.AL_NORTH;
import static org.sphaera.kernel.operator.TransitOperator.SPAN;
import static org.sphaera.kernel.operator.TransitOperator.WIDTH;
import static org.sphaera.kernel.operator.TransitOperator.YEARS;
import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.Arrays;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.Detector;
import org.sphaera.mission.KnotGrid;

/**
 * Condenses the design equations of a shard's sources, in order, into a {@link TransitOperator}.
 */
public final class TransitBuilder {
  private final int[] firstRow;
  private final double[] sums = new double[WIDTH];
  private int[] knot;
  private float[] rows;
  private int count;

  /** {@code expectedRows} only saves growing the arrays. */
  public TransitBuilder(int sources, int expectedRows) {
    firstRow = new int[sources + 1];
    knot = new int[expectedRows];
    rows = new float[WIDTH * expectedRows];
  }

  public TransitOperator build() {
    return new TransitOperator(
        firstRow,
        count == knot.length ? knot : Arrays.copyOf(knot, count),
        count == knot.length ? rows : Arrays.copyOf(rows, WIDTH * count));
  }

  public void add(int source, DesignEquations equations, boolean primary) {
    int measurements = primary ? equations.observations().count : 0;
    int[] knots = equations.knots();
    for (int from = 0, to = 0; from < measurements; from = to) {
      to = transitEnd(equations, knots, from);
      sum(equations, knots, from, to);
      append(knots[from]);
    }
    firstRow[source + 1] = count;
  }

  private void sum(DesignEquations equations, int[] knots, int from, int to) {
    SourceBlock source = equations.source();
    double[] s = sums;
    Arrays.fill(s, 0);
    double alongWeight = 0;
    double acrossWeight = 0;
    for (int i = from; i < to; i++) {
      double weight = equations.weight[i];
      double east = weight * source.east()[i];
      double north = weight * source.north()[i];
      double u = equations.fraction[i];
      int kind = Detector.acrossScan(equations.observations().detector[i]) ? AC : AL;
      s[kind] += east;
      s[kind + 1] += north;
      s[kind + 2] += weight * source.parallaxFactor()[i];
      s[YEARS] += weight * source.years()[i];
      if (kind == AC) {
        acrossWeight += weight;
        addSplines(AC_SPLINE, u, weight);
      } else {
        alongWeight += weight;
        addSplines(AL_EAST + knots[i] - knots[from], u, east);
        addSplines(AL_NORTH + knots[i] - knots[from], u, north);
      }
    }
    average(YEARS, 1, alongWeight + acrossWeight);
    average(AL, 3, alongWeight);
    average(AC, 3, acrossWeight);
  }

  private void addSplines(int at, double u, double factor) {
    sums[at] += factor * KnotGrid.outer(u);
    sums[at + 1] += factor * KnotGrid.inner(u);
    sums[at + 2] += factor * KnotGrid.inner(1 - u);
    sums[at + 3] += factor * KnotGrid.outer(1 - u);
  }

  private void average(int from, int size, double weight) {
    double scale = weight > 0 ? 1 / weight : 0;
    for (int j = from; j < from + size; j++) {
      sums[j] *= scale;
    }
  }

  private void append(int firstKnot) {
    if (count == knot.length) {
      knot = Arrays.copyOf(knot, 2 * count + 64);
      rows = Arrays.copyOf(rows, WIDTH * knot.length);
    }
    for (int j = 0; j < WIDTH; j++) {
      rows[WIDTH * count + j] = (float) sums[j];
    }
    knot[count++] = firstKnot;
  }

  /** A transit ends with its field of view, or where it would need more knots than a row has. */
  static int transitEnd(DesignEquations equations, int[] knots, int from) {
    short[] detector = equations.observations().detector;
    int to = from + 1;
    while (to < equations.observations().count
        && Detector.following(detector[to]) == Detector.following(detector[from])
        && knots[to] - knots[from] <= (Detector.acrossScan(detector[to]) ? 0 : SPAN - ORDER)) {
      to++;
    }
    return to;
  }
}
