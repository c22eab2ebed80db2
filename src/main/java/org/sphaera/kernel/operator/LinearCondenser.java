package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.LinearModel.ACROSS;
import static org.sphaera.kernel.operator.LinearModel.PER_INTERVAL;
import static org.sphaera.kernel.operator.LinearModel.TURN;
import static org.sphaera.kernel.operator.TransitOperator.AC;
import static org.sphaera.kernel.operator.TransitOperator.AC_SPLINE;
import static org.sphaera.kernel.operator.TransitOperator.AL;
import static org.sphaera.kernel.operator.TransitOperator.AL_EAST;
import static org.sphaera.kernel.operator.TransitOperator.AL_NORTH;
import static org.sphaera.kernel.operator.TransitOperator.SPAN;
import static org.sphaera.kernel.operator.TransitOperator.WIDTH;
import static org.sphaera.kernel.operator.TransitOperator.YEARS;

import java.util.Arrays;
import java.util.BitSet;
import org.sphaera.kernel.operator.LinearModel.Rows;
import org.sphaera.mission.KnotGrid;

/**
 * Sums a {@link LinearModel} under given weights into a {@link TransitOperator}. That takes less
 * time than one product with the model, and each product is then several times quicker.
 */
public final class LinearCondenser {
  private final LinearModel model;
  private final float[] weight;
  private final TransitMoments moments = new TransitMoments();
  private final CcdLoops loops;
  private int[] knot;
  private float[] rows;
  private int count;

  private LinearCondenser(LinearModel model, float[] weight, CcdLoops loops) {
    this.model = model;
    this.weight = weight;
    this.loops = loops;
    knot = new int[model.along().knot().length];
    rows = new float[WIDTH * knot.length];
  }

  /** The operator of some sources. It leaves out the model's effects. */
  public static TransitOperator condense(LinearOperator linear, BitSet sources) {
    return condense(linear, sources, CcdLoops.of(linear.model()));
  }

  /**
   * The same bits, for a run that has no other use for the vector loops: compiling them takes
   * longer than they save.
   */
  public static TransitOperator condenseOnce(LinearOperator linear, BitSet sources) {
    return condense(linear, sources, new CcdLoops(linear.model()));
  }

  private static TransitOperator condense(LinearOperator linear, BitSet sources, CcdLoops loops) {
    LinearCondenser condenser = new LinearCondenser(linear.model(), linear.weight(), loops);
    int[] firstRow = new int[linear.model().firstMeasurement().length];
    for (int source = 0; source + 1 < firstRow.length; source++) {
      if (sources.get(source)) {
        condenser.add(source);
      }
      firstRow[source + 1] = condenser.count;
    }
    return new TransitOperator(firstRow, condenser.knot, condenser.rows);
  }

  private void add(int source) {
    Rows along = model.along();
    Rows across = model.across();
    loops.select(source);
    loops.useWeights(source, weight);
    loops.sumMoments(loops.weight);
    int next = across.first()[source];
    for (int row = along.first()[source]; row < along.first()[source + 1]; row++) {
      int end = along.index()[row];
      moments.take(loops, row - along.first()[source]);
      putAlongScan(row, begin(along, row));
      // A row has room for one AC measurement in its first interval. Any other gets its own.
      for (boolean room = true;
          next < across.first()[source + 1] && across.index()[next] < end;
          next++, room = false) {
        boolean fits = room && across.knot()[next] == along.knot()[row];
        putAcrossScan(next, fits ? WIDTH * (count - 1) : begin(across, next));
      }
    }
  }

  /** Begins a row of the operator at a row of the model, and returns where its values lie. */
  private int begin(Rows from, int row) {
    if (count == knot.length) {
      knot = Arrays.copyOf(knot, count + count / 8 + 1);
      rows = Arrays.copyOf(rows, WIDTH * knot.length);
    }
    knot[count] = from.knot()[row];
    rows[WIDTH * count + YEARS] = from.years()[row];
    return WIDTH * count++;
  }

  private void putAlongScan(int row, int at) {
    double middle = model.turn()[TURN * row];
    double eastRate = model.turn()[TURN * row + 1];
    double northRate = model.turn()[TURN * row + 2];
    double east = model.along().east()[row] - middle * eastRate;
    double north = model.along().north()[row] - middle * northRate;
    for (int k = 0; k < SPAN; k++) {
      double steady = moments.steady[k] * (1.0 / 6);
      double turning = moments.turning[k] * (1.0 / 6);
      rows[at + AL_EAST + k] = (float) (steady * east + turning * eastRate);
      rows[at + AL_NORTH + k] = (float) (steady * north + turning * northRate);
    }
    double mean = moments.zeroth > 0 ? moments.first / moments.zeroth : middle;
    rows[at + AL] = (float) (east + mean * eastRate);
    rows[at + AL + 1] = (float) (north + mean * northRate);
    rows[at + AL + 2] =
        (float)
            (model.along().parallaxFactor()[row] + (mean - middle) * model.turn()[TURN * row + 3]);
  }

  private void putAcrossScan(int row, int at) {
    Rows across = model.across();
    int i = across.index()[row];
    double u = (model.position()[i] - ACROSS) * (1.0 / PER_INTERVAL);
    rows[at + AC_SPLINE] = (float) (weight[i] * KnotGrid.outer(u));
    rows[at + AC_SPLINE + 1] = (float) (weight[i] * KnotGrid.inner(u));
    rows[at + AC_SPLINE + 2] = (float) (weight[i] * KnotGrid.inner(1 - u));
    rows[at + AC_SPLINE + 3] = (float) (weight[i] * KnotGrid.outer(1 - u));
    rows[at + AC] = across.east()[row];
    rows[at + AC + 1] = across.north()[row];
    rows[at + AC + 2] = across.parallaxFactor()[row];
  }
}
