package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.LinearModel.ACROSS;
import static org.sphaera.kernel.operator.LinearModel.PARABOLA;
import static org.sphaera.kernel.operator.LinearModel.PER_INTERVAL;
import static org.sphaera.kernel.operator.LinearModel.TURN;
import static org.sphaera.mission.numeric.Fma.fma;

import org.sphaera.astrometry.Triad;
import org.sphaera.kernel.operator.LinearModel.CellTerms;
import org.sphaera.kernel.operator.LinearModel.Rows;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.mission.KnotGrid;

/** The transpose of {@link LinearShifts}: sums A't and C't for a value t at each measurement. */
final class LinearSums {
  private static final double SIXTH = 1.0 / 6;

  private final LinearModel model;
  private final CcdLoops loops;
  private final double[] attitude;
  private final double[] smooth;
  private final TransitMoments moments = new TransitMoments();

  private final InstrumentSums result;

  /** Sums that {@link #finish} leaves in a result of zeros. */
  LinearSums(CcdLoops loops, InstrumentSums result) {
    this.loops = loops;
    this.result = result;
    model = loops.model;
    attitude = new double[result.attitude().length + 3 * TransitOperator.SPAN];
    smooth = new double[model.smoothTerms().length];
  }

  /** Adds the measurements of the source that the loops are at, and overwrites {@code t}. */
  void add(int source, Triad triad, double[] t) {
    for (CellTerms terms : model.cellTerms()) {
      loops.addToCells(terms, t, result.effects());
    }
    acrossScan(source, triad, loops.first, t);
    loops.sumMoments(t);
    alongScan(source, triad);
  }

  InstrumentSums finish() {
    System.arraycopy(attitude, 0, result.attitude(), 0, result.attitude().length);
    for (int n = 0; n < smooth.length; n++) {
      result.effects()[model.smoothTerms()[n]] = smooth[n];
    }
    return result;
  }

  /** Leaves zeros in the AC measurements' places, so that the transits need not skip them. */
  private void acrossScan(int source, Triad triad, int first, double[] t) {
    Rows rows = model.across();
    for (int row = rows.first()[source]; row < rows.first()[source + 1]; row++) {
      int i = rows.index()[row];
      double value = t[i - first];
      t[i - first] = 0;
      double u = (model.position()[i] - ACROSS) * (1.0 / PER_INTERVAL);
      double b0 = KnotGrid.outer(u);
      double b1 = KnotGrid.inner(u);
      double b3 = u * u * u * SIXTH;
      double east = value * rows.east()[row];
      double north = value * rows.north()[row];
      double x = north * triad.p().x() - east * triad.q().x();
      double y = north * triad.p().y() - east * triad.q().y();
      double z = -east * triad.q().z();
      int at = 3 * rows.knot()[row];
      addAtKnot(at, b0, x, y, z);
      addAtKnot(at + 3, b1, x, y, z);
      addAtKnot(at + 6, 1 - b0 - b1 - b3, x, y, z);
      addAtKnot(at + 9, b3, x, y, z);
      for (int n = 0; n != smooth.length; n++) {
        smooth[n] += value * rows.smooth()[smooth.length * row + n];
      }
    }
  }

  private void alongScan(int source, Triad triad) {
    Rows rows = model.along();
    float[] terms = rows.smooth();
    float[] turn = model.turn();
    for (int row = rows.first()[source]; row < rows.first()[source + 1]; row++) {
      moments.take(loops, row - rows.first()[source]);
      for (int n = 0, term = PARABOLA * smooth.length * row;
          n != smooth.length;
          n++, term += PARABOLA) {
        smooth[n] +=
            moments.zeroth * terms[term]
                + moments.first * terms[term + 1]
                + moments.second * terms[term + 2];
      }
      double middle = turn[TURN * row];
      double eastRate = turn[TURN * row + 1];
      double northRate = turn[TURN * row + 2];
      int at = 3 * rows.knot()[row];

      addAtKnots(
          triad,
          rows.east()[row] - middle * eastRate,
          rows.north()[row] - middle * northRate,
          eastRate,
          northRate,
          at);
    }
  }

  private void addAtKnots(
      Triad triad, double east, double north, double eastRate, double northRate, int at) {
    double[] steady = moments.steady;
    double[] turning = moments.turning;
    double px = SIXTH * triad.p().x();
    double py = SIXTH * triad.p().y();
    double qx = -SIXTH * triad.q().x();
    double qy = -SIXTH * triad.q().y();
    double qz = -SIXTH * triad.q().z();
    for (int k = 0; k < TransitOperator.SPAN; k++) {
      double e = fma(steady[k], east, turning[k] * eastRate);
      double n = fma(steady[k], north, turning[k] * northRate);
      attitude[at + 3 * k] += fma(n, px, e * qx);
      attitude[at + 3 * k + 1] += fma(n, py, e * qy);
      attitude[at + 3 * k + 2] += e * qz;
    }
  }

  private void addAtKnot(int at, double factor, double x, double y, double z) {
    attitude[at] = fma(factor, x, attitude[at]);
    attitude[at + 1] = fma(factor, y, attitude[at + 1]);
    attitude[at + 2] = fma(factor, z, attitude[at + 2]);
  }
}
