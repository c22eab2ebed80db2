package org.sphaera.mission.measure;

import static org.sphaera.mission.numeric.Fma.fma;

import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.numeric.TimeSegments;
import org.sphaera.mission.numeric.VectorColumns;

/**
 * The innermost loops: a source's proper direction in instrument axes, at each of its measurements.
 * {@link VectorSightlines} does the same arithmetic in the same order on four CCDs at once, so the
 * two agree bit for bit.
 */
class Sightlines {

  // Inputs: the phase in the piece, the azimuth to measure from, the attitude correction in rad.
  double[] phase = new double[0];
  double[] cos = phase;
  double[] sin = phase;
  VectorColumns rotations = new VectorColumns();

  // Polynomials in the phase: the reference attitude, and the columns of the apparent path.
  final double[][] quaternion = new double[4][0];
  final double[][] path = new double[ApparentPath.COLUMNS][0];

  // Outputs: the direction towards that azimuth, at right angles to it, and along the spin axis,
  // with a common factor.
  double[] forward = phase;
  double[] sideways = phase;
  double[] up = phase;

  // Outputs: the reference spin axis along the triad's p and q.
  double[] axisEast = phase;
  double[] axisNorth = phase;

  final void allocate(int capacity) {
    phase = new double[capacity + VectorColumns.PADDING];
    cos = phase.clone();
    sin = phase.clone();
    forward = phase.clone();
    sideways = phase.clone();
    up = phase.clone();
    axisEast = phase.clone();
    axisNorth = phase.clone();
    for (double[][] columns : new double[][][] {quaternion, path}) {
      for (int i = 0; i < columns.length; i++) {
        columns[i] = phase.clone();
      }
    }
  }

  /**
   * Evaluates the polynomials: the attitude's from each run's piece, and the path's from its own.
   */
  void evaluate(double[] attitude, double[] apparent, TimeSegments runs) {
    for (int run = 0; run < runs.count; run++) {
      for (int i = runs.first[run]; i < runs.first[run + 1]; i++) {
        double t = phase[i];
        for (int column = 0; column < quaternion.length; column++) {
          int at = ReferenceAttitude.STRIDE * runs.cell[run] + column;
          double sum = attitude[at + 32];
          for (int k = 28; k >= 0; k -= 4) {
            sum = fma(sum, t, attitude[at + k]);
          }
          quaternion[column][i] = sum;
        }
        for (int column = 0; column < path.length; column++) {
          int at = ApparentPath.STRIDE * run + 3 * column;
          path[column][i] = fma(fma(apparent[at + 2], t, apparent[at + 1]), t, apparent[at]);
        }
      }
    }
  }

  /** Fills the outputs from the inputs and the polynomials. */
  void project(Triad triad, int count) {
    Vec3 r = triad.r();
    for (int i = 0; i < count; i++) {
      // Turning the attitude by theta turns the source back by it, here to second order.
      Vec3 offset = new Vec3(path[0][i], path[1][i], path[2][i]);
      Vec3 theta = rotations.get(i);
      Vec3 first = offset.plus(r).cross(theta);
      Vec3 small = offset.plus(first.plus(first.cross(theta).times(0.5)));
      Vec3 direction = small.plus(r);

      // The instrument's axes, each of length one half.
      double x = quaternion[0][i];
      double y = quaternion[1][i];
      double z = quaternion[2][i];
      double w = quaternion[3][i];
      Vec3 axisX = new Vec3(0.5 - (y * y + z * z), x * y + z * w, x * z - y * w);
      Vec3 axisY = new Vec3(x * y - z * w, 0.5 - (x * x + z * z), y * z + x * w);
      Vec3 axisZ = new Vec3(x * z + y * w, y * z - x * w, 0.5 - (x * x + y * y));

      // The large r and the small rest are projected apart, so that the rounding error of the AL
      // angle does not change with the unknowns.
      Vec3 across = axisY.times(cos[i]).minus(axisX.times(sin[i]));
      sideways[i] = across.dot(r) + across.dot(small);
      forward[i] = axisX.times(cos[i]).plus(axisY.times(sin[i])).dot(direction);
      up[i] = axisZ.dot(direction);
      axisEast[i] = 2 * axisZ.dot(triad.p());
      axisNorth[i] = 2 * axisZ.dot(triad.q());
    }
  }
}
