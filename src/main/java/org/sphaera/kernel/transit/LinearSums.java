package org.sphaera.kernel.transit;

import static org.sphaera.kernel.transit.LinearModel.ACROSS;
import static org.sphaera.kernel.transit.LinearModel.PARABOLA;
import static org.sphaera.kernel.transit.LinearModel.PER_INTERVAL;
import static org.sphaera.kernel.transit.LinearModel.TURN;

import org.sphaera.astrometry.Triad;
import org.sphaera.kernel.InstrumentSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.transit.LinearModel.CellTerms;
import org.sphaera.kernel.transit.LinearModel.Rows;
import org.sphaera.mission.KnotGrid;

/** The transpose of {@link LinearShifts}: sums A't and C't for a value t at each measurement. */
final class LinearSums {
  private static final double SIXTH = 1.0 / 6;

  private final LinearModel model;
  private final double[] attitude;
  private final double[] smooth;
  private final double[] steady = new double[TransitOperator.SPAN];
  private final double[] turning = new double[TransitOperator.SPAN];

  /** For each list of cell terms and each first parameter, the four sums in the terms' counts. */
  private final double[][] cells;

  LinearSums(LinearModel model, int knots, int parameters) {
    this.model = model;
    attitude = new double[3 * (knots + TransitOperator.SPAN)];
    smooth = new double[model.smoothTerms().length];
    cells = new double[model.cellTerms().size()][CellTerms.TERMS * parameters];
  }

  /** Adds a source's measurements, and overwrites {@code t} on the way. */
  void add(int source, Triad triad, double[] t) {
    int first = model.firstMeasurement()[source];
    for (int list = 0; list < cells.length; list++) {
      addCells(
          model.cellTerms().get(list),
          first,
          model.firstMeasurement()[source + 1] - first,
          t,
          cells[list]);
    }
    acrossScan(source, triad, first, t);
    alongScan(source, triad, first, t);
  }

  /** Adds what has been summed to a shard's sums. */
  void addTo(InstrumentSums sums) {
    Sums.add(attitude, 0, sums.attitude(), 0, sums.attitude().length);
    double[] effects = sums.effects();
    for (int n = 0; n < smooth.length; n++) {
      effects[model.smoothTerms()[n]] += smooth[n];
    }
    for (int list = 0; list < cells.length; list++) {
      for (int k = 0; k < CellTerms.TERMS; k++) {
        for (int parameter = 0; parameter + k < effects.length; parameter++) {
          effects[parameter + k] +=
              cells[list][CellTerms.TERMS * parameter + k]
                  * model.cellTerms().get(list).unitUas()[k];
        }
      }
    }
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

  private void alongScan(int source, Triad triad, int first, double[] t) {
    Rows rows = model.along();
    char[] position = model.position();
    float[] terms = rows.smooth();
    float[] turn = model.turn();
    int i = first;
    for (int row = rows.first()[source]; row < rows.first()[source + 1]; row++) {
      // The sums of t times each of the six truncated powers, and of u t times the last three.
      double m0 = 0;
      double m1 = 0;
      double m2 = 0;
      double m3 = 0;
      double m4 = 0;
      double m5 = 0;
      double n3 = 0;
      double n4 = 0;
      double n5 = 0;
      int end = rows.index()[row];
      do {
        double u = position[i] * (1.0 / PER_INTERVAL);
        double value = t[i - first];
        double once = value * u;
        double twice = once * u;
        double thrice = twice * u;
        double second = LinearShifts.positiveCube(u - 1);
        double third = LinearShifts.positiveCube(u - 2);
        m0 += value;
        m1 += once;
        m2 += twice;
        m3 += thrice;
        m4 = Math.fma(value, second, m4);
        m5 = Math.fma(value, third, m5);
        n3 = Math.fma(thrice, u, n3);
        n4 = Math.fma(once, second, n4);
        n5 = Math.fma(once, third, n5);
      } while (++i != end);
      for (int n = 0, term = PARABOLA * smooth.length * row;
          n != smooth.length;
          n++, term += PARABOLA) {
        smooth[n] += m0 * terms[term] + m1 * terms[term + 1] + m2 * terms[term + 2];
      }
      double middle = turn[TURN * row];
      double eastRate = turn[TURN * row + 1];
      double northRate = turn[TURN * row + 2];
      int at = 3 * rows.knot()[row];
      knotSums(m0, m1, m2, m3, m4, m5, steady);
      knotSums(m1, m2, m3, n3, n4, n5, turning);
      addAtKnots(
          triad,
          rows.east()[row] - middle * eastRate,
          rows.north()[row] - middle * northRate,
          eastRate,
          northRate,
          at);
    }
  }

  /** Turns the sums for the six truncated powers into six times those for the B-splines. */
  private static void knotSums(
      double m0, double m1, double m2, double m3, double m4, double m5, double[] out) {
    out[0] = m0 - m3 + 3 * (m2 - m1) + m4;
    out[1] = 4 * (m0 - m4) - 6 * m2 + 3 * m3 + m5;
    out[2] = m0 + 3 * (m1 + m2 - m3) + 6 * m4 - 4 * m5;
    out[3] = m3 - 4 * m4 + 6 * m5;
    out[4] = m4 - 4 * m5;
    out[5] = m5;
  }

  private void addAtKnots(
      Triad triad, double east, double north, double eastRate, double northRate, int at) {
    double px = SIXTH * triad.p().x();
    double py = SIXTH * triad.p().y();
    double qx = -SIXTH * triad.q().x();
    double qy = -SIXTH * triad.q().y();
    double qz = -SIXTH * triad.q().z();
    for (int k = 0; k < TransitOperator.SPAN; k++) {
      double e = Math.fma(steady[k], east, turning[k] * eastRate);
      double n = Math.fma(steady[k], north, turning[k] * northRate);
      attitude[at + 3 * k] += Math.fma(n, px, e * qx);
      attitude[at + 3 * k + 1] += Math.fma(n, py, e * qy);
      attitude[at + 3 * k + 2] += e * qz;
    }
  }

  private void addAtKnot(int at, double factor, double x, double y, double z) {
    attitude[at] = Math.fma(factor, x, attitude[at]);
    attitude[at + 1] = Math.fma(factor, y, attitude[at + 1]);
    attitude[at + 2] = Math.fma(factor, z, attitude[at + 2]);
  }

  private static void addCells(CellTerms terms, int first, int count, double[] t, double[] sums) {
    int[] parameter = terms.parameter();
    long[] packed = terms.packed();
    for (int i = 0; i < count; i++) {
      long four = packed[first + i];
      int at = CellTerms.TERMS * parameter[first + i];
      double value = t[i];
      sums[at] = Math.fma(value, (short) four, sums[at]);
      sums[at + 1] = Math.fma(value, (short) (four >> 16), sums[at + 1]);
      sums[at + 2] = Math.fma(value, (short) (four >> 32), sums[at + 2]);
      sums[at + 3] = Math.fma(value, (short) (four >> 48), sums[at + 3]);
    }
  }
}
