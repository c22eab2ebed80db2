package org.sphaera.mission.attitude;

import org.sphaera.astrometry.Quaternion;
import org.sphaera.mission.numeric.SteadyAngle;

/**
 * A smooth attitude through noisy samples. The spin is taken out first: with q(t) = s(t) Rz(omega
 * t), the quaternion s changes only as fast as the spin axis moves. Each of its components is then
 * fitted by least squares with a spline of degree seven.
 *
 * <p>So high a degree keeps out of the result nearly all that is quicker than twice the spline's
 * interval. The noise that remains is smooth about the celestial axes, where the solver corrects
 * it.
 */
final class DespunSpline {
  private static final int ORDER = 8;

  private final long start;
  private final double length;
  private final int intervals;
  private final SteadyAngle halfSpin;

  /** x, y, z and w of each coefficient. */
  private final double[][] coefficients;

  /** The fit to samples {@code from} up to {@code to}, whose signs agree, with a spin in rad/s. */
  DespunSpline(AttitudeSamples samples, int from, int to, double spinRate, int intervals) {
    this.intervals = intervals;
    start = samples.time(from);
    length = (double) (samples.time(to - 1) - start) / intervals;
    halfSpin = new SteadyAngle(start, 0, spinRate / 2);
    int size = intervals + ORDER - 1;
    double[][] band = new double[size][ORDER];
    coefficients = new double[size][4];
    double[] basis = new double[ORDER];
    Quaternion before = null;
    for (int i = from; i < to; i++) {
      Quaternion slow = samples.attitude(i).after(spin(samples.time(i)).inverse());
      slow = before == null ? slow : slow.alignedWith(before);
      before = slow;
      int first = basis(samples.time(i), basis);
      for (int j = 0; j < ORDER; j++) {
        for (int k = j; k < ORDER; k++) {
          band[first + j][k - j] += basis[j] * basis[k];
        }
        double[] sum = coefficients[first + j];
        sum[0] += basis[j] * slow.x();
        sum[1] += basis[j] * slow.y();
        sum[2] += basis[j] * slow.z();
        sum[3] += basis[j] * slow.w();
      }
    }
    solve(band, coefficients);
  }

  Quaternion at(long time) {
    double[] basis = new double[ORDER];
    int first = basis(time, basis);
    double[] q = new double[4];
    for (int j = 0; j < ORDER; j++) {
      for (int k = 0; k < q.length; k++) {
        q[k] += basis[j] * coefficients[first + j][k];
      }
    }
    return new Quaternion(q[0], q[1], q[2], q[3]).unit().after(spin(time));
  }

  private Quaternion spin(long time) {
    double half = halfSpin.at(time);
    return new Quaternion(0, 0, StrictMath.sin(half), StrictMath.cos(half));
  }

  /**
   * Writes the B-splines that are not zero at an instant, by de Boor's recurrence, and returns the
   * number of the first. The knots at both ends are multiple, which keeps the fit well conditioned.
   */
  private int basis(long time, double[] out) {
    double x = (double) (time - start) / length;
    int interval = Math.max(0, Math.min(intervals - 1, (int) Math.floor(x)));
    out[0] = 1;
    for (int degree = 1; degree < ORDER; degree++) {
      double carried = 0;
      for (int j = 0; j < degree; j++) {
        double right = Math.min(intervals, interval + j + 1) - x;
        double left = x - Math.max(0, interval + j + 1 - degree);
        double share = out[j] / (right + left);
        out[j] = carried + right * share;
        carried = left * share;
      }
      out[degree] = carried;
    }
    return interval;
  }

  /** Gaussian elimination of a symmetric band, given by rows from the diagonal on. */
  private static void solve(double[][] band, double[][] values) {
    int size = band.length;
    for (int row = 0; row < size; row++) {
      for (int j = 1; j < ORDER && row + j < size; j++) {
        double factor = band[row][j] / band[row][0];
        for (int k = j; k < ORDER; k++) {
          band[row + j][k - j] -= factor * band[row][k];
        }
        for (int k = 0; k < 4; k++) {
          values[row + j][k] -= factor * values[row][k];
        }
      }
    }
    for (int row = size - 1; row >= 0; row--) {
      for (int k = 0; k < 4; k++) {
        for (int j = 1; j < ORDER && row + j < size; j++) {
          values[row][k] -= band[row][j] * values[row + j][k];
        }
        values[row][k] /= band[row][0];
      }
    }
  }
}
