package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.LinearModel.ACROSS;
import static org.sphaera.kernel.operator.LinearModel.PARABOLA;
import static org.sphaera.kernel.operator.LinearModel.PER_INTERVAL;
import static org.sphaera.kernel.operator.LinearModel.TURN;
import static org.sphaera.mission.numeric.Fma.fma;

import java.util.Arrays;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.kernel.operator.LinearModel.CellTerms;
import org.sphaera.kernel.operator.LinearModel.Rows;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.mission.KnotGrid;

/**
 * How far a change of the instrument shifts each measurement: A d + C c, by the {@link
 * LinearModel}.
 *
 * <p>Along a transit the spline is written in truncated powers of the position u,
 *
 * <pre>  c0 + c1 u + c2 u^2 + c3 u^3 + j1 (u - 1)+^3 + j2 (u - 2)+^3</pre>
 *
 * <p>where j1 and j2 are the fourth differences of the knots, over six. So no measurement has to
 * find its interval, and the smooth terms' parabolas join the first three coefficients. The turn of
 * the scan direction adds u times a second spline of that form.
 */
final class LinearShifts {
  private static final double SIXTH = 1.0 / 6;

  private final LinearModel model;
  private final CcdLoops loops;

  /** The attitude's change, with room for the idle knots beyond a last transit. */
  private final double[] d;

  private final double[] smooth;

  /** The effects' change, with room for idle terms beyond the last cell. */
  private final double[] effects;

  LinearShifts(CcdLoops loops, DesignEquations.Instrument change) {
    this.loops = loops;
    model = loops.model;
    d = Arrays.copyOf(change.attitude(), change.attitude().length + 3 * TransitOperator.SPAN);
    effects = Arrays.copyOf(change.effects(), change.effects().length + CellTerms.TERMS);
    smooth =
        Arrays.stream(model.smoothTerms()).mapToDouble(parameter -> effects[parameter]).toArray();
  }

  /** Writes the shifts of the source that the loops are at, uas. */
  void of(int source, Triad triad, double[] out) {
    alongScan(source, triad);
    // An AC measurement gets nonsense here, and its own value afterwards.
    loops.evaluate(out);
    acrossScan(source, triad, loops.first, out);
    for (CellTerms terms : model.cellTerms()) {
      loops.addFromCells(terms, effects, out);
    }
  }

  /** Gives the loops each transit's coefficients. */
  private void alongScan(int source, Triad triad) {
    Rows rows = model.along();
    float[] terms = rows.smooth();
    float[] turn = model.turn();
    double[] out = loops.coefficients;
    double[] c = new double[TransitOperator.SPAN];
    double[] g = new double[TransitOperator.SPAN];
    int to = 0;
    for (int row = rows.first()[source]; row < rows.first()[source + 1]; row++) {
      double middle = turn[TURN * row];
      double eastRate = turn[TURN * row + 1];
      double northRate = turn[TURN * row + 2];
      int at = 3 * rows.knot()[row];
      powers(
          triad,
          rows.east()[row] - middle * eastRate,
          rows.north()[row] - middle * northRate,
          at,
          c);
      powers(triad, eastRate, northRate, at, g);
      double c0 = c[0];
      double c1 = c[1] + g[0];
      double c2 = c[2] + g[1];
      for (int n = 0, term = PARABOLA * smooth.length * row;
          n != smooth.length;
          n++, term += PARABOLA) {
        c0 = fma(smooth[n], terms[term], c0);
        c1 = fma(smooth[n], terms[term + 1], c1);
        c2 = fma(smooth[n], terms[term + 2], c2);
      }
      out[to] = c0;
      out[to + 1] = c1;
      out[to + 2] = c2;
      out[to + 3] = c[3] + g[2];
      out[to + 4] = g[3];
      out[to + 5] = c[4];
      out[to + 6] = g[4];
      out[to + 7] = c[5];
      out[to + 8] = g[5];
      to += CcdLoops.TERMS;
    }
  }

  /** The six coefficients of the shift in a direction on the sky, from the knots at {@code at}. */
  private void powers(Triad triad, double east, double north, int at, double[] out) {
    double x = SIXTH * (north * triad.p().x() - east * triad.q().x());
    double y = SIXTH * (north * triad.p().y() - east * triad.q().y());
    double z = -SIXTH * east * triad.q().z();
    double k0 = along(at, x, y, z);
    double k1 = along(at + 3, x, y, z);
    double k2 = along(at + 6, x, y, z);
    double k3 = along(at + 9, x, y, z);
    double k4 = along(at + 12, x, y, z);
    out[0] = k0 + 4 * k1 + k2;
    out[1] = 3 * (k2 - k0);
    out[2] = 3 * (k0 + k2 - 2 * k1);
    out[3] = k3 - k0 + 3 * (k1 - k2);
    out[4] = k0 + k4 - 4 * (k1 + k3) + 6 * k2;
    out[5] = k1 + along(at + 15, x, y, z) - 4 * (k2 + k4) + 6 * k3;
  }

  private double along(int at, double x, double y, double z) {
    return fma(x, d[at], fma(y, d[at + 1], z * d[at + 2]));
  }

  private void acrossScan(int source, Triad triad, int first, double[] out) {
    Rows rows = model.across();
    Vec3 p = triad.p();
    Vec3 q = triad.q();
    for (int row = rows.first()[source]; row < rows.first()[source + 1]; row++) {
      int i = rows.index()[row];
      double u = (model.position()[i] - ACROSS) * (1.0 / PER_INTERVAL);
      double b0 = KnotGrid.outer(u);
      double b1 = KnotGrid.inner(u);
      double b3 = u * u * u * SIXTH;
      double b2 = 1 - b0 - b1 - b3;
      int at = 3 * rows.knot()[row];
      double x = b0 * d[at] + b1 * d[at + 3] + b2 * d[at + 6] + b3 * d[at + 9];
      double y = b0 * d[at + 1] + b1 * d[at + 4] + b2 * d[at + 7] + b3 * d[at + 10];
      double z = b0 * d[at + 2] + b1 * d[at + 5] + b2 * d[at + 8] + b3 * d[at + 11];
      double shift =
          rows.north()[row] * (x * p.x() + y * p.y())
              - rows.east()[row] * (x * q.x() + y * q.y() + z * q.z());
      for (int n = 0; n != smooth.length; n++) {
        shift += smooth[n] * rows.smooth()[smooth.length * row + n];
      }
      out[i - first] = shift;
    }
  }
}
