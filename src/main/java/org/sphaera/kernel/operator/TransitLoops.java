package org.sphaera.kernel.operator;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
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
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;

/**
 * The two loops of the {@link TransitOperator} over the rows of one source. {@link
 * VectorTransitLoops} does the same arithmetic with a lane for each knot, and agrees bit for bit.
 */
class TransitLoops {
  /** The lanes of a vector, of which a row fills {@link TransitOperator#SPAN}. */
  static final int LANES = 8;

  final int[] knot;
  final float[] rows;

  /**
   * The attitude's move, and the sums for it: all x, then all y, then all z, {@link #axis} apart.
   */
  final float[] move;

  final float[] sums;
  final int axis;

  /** Each parameter's sum, lane by lane. */
  final float[] lanes = new float[PARAMETERS * LANES];

  /** A source's p and q in single precision; p has no z component. */
  record Axes(float px, float py, float qx, float qy, float qz) {
    static Axes of(Triad triad) {
      Vec3 p = triad.p();
      Vec3 q = triad.q();
      return new Axes((float) p.x(), (float) p.y(), (float) q.x(), (float) q.y(), (float) q.z());
    }
  }

  TransitLoops(TransitOperator operator, double[] attitude) {
    knot = operator.knot();
    rows = operator.rows();
    axis = attitude.length / 3 + LANES;
    move = new float[3 * axis];
    sums = new float[3 * axis];
    for (int k = 0; k < axis - LANES; k++) {
      move[k] = (float) attitude[3 * k];
      move[axis + k] = (float) attitude[3 * k + 1];
      move[2 * axis + k] = (float) attitude[3 * k + 2];
    }
  }

  /** Writes -L' d. */
  final void gather(int from, int to, Axes axes, double[] out) {
    gatherLanes(from, to, axes);
    for (int j = 0; j < PARAMETERS; j++) {
      out[j] = 0;
      for (int lane = 0; lane < SPAN; lane++) {
        out[j] += lanes[LANES * j + lane];
      }
    }
  }

  void gatherLanes(int from, int to, Axes axes) {
    float[] v = rows;
    Arrays.fill(lanes, 0);
    for (int row = from; row < to; row++) {
      int at = WIDTH * row;
      for (int j = 0, k = knot[row]; j < SPAN; j++, k++) {
        float alongP = move[k] * axes.px() + move[axis + k] * axes.py();
        float alongQ =
            move[k] * axes.qx() + move[axis + k] * axes.qy() + move[2 * axis + k] * axes.qz();
        float al = v[at + AL_EAST + j] * alongQ - v[at + AL_NORTH + j] * alongP;
        float ac =
            j < ORDER ? v[at + AC_SPLINE + j] * (alongQ * v[at + AC] - alongP * v[at + AC + 1]) : 0;
        float east = al * v[at + AL] + ac * v[at + AC];
        float north = al * v[at + AL + 1] + ac * v[at + AC + 1];
        lanes[j] += east;
        lanes[LANES + j] += north;
        lanes[2 * LANES + j] += al * v[at + AL + 2] + ac * v[at + AC + 2];
        lanes[3 * LANES + j] += east * v[at + YEARS];
        lanes[4 * LANES + j] += north * v[at + YEARS];
      }
    }
  }

  /** Adds -L s to the sums. */
  void scatter(int from, int to, Axes axes, double[] s) {
    float[] update = single(s);
    float[] v = rows;
    for (int row = from; row < to; row++) {
      int at = WIDTH * row;
      float al = shift(v, at, AL, update);
      float ac = shift(v, at, AC, update);
      for (int j = 0, k = knot[row]; j < SPAN; j++, k++) {
        float across = j < ORDER ? v[at + AC_SPLINE + j] * ac : 0;
        float alongQ = v[at + AL_EAST + j] * al + across * v[at + AC];
        float againstP = v[at + AL_NORTH + j] * al + across * v[at + AC + 1];
        sums[k] += alongQ * axes.qx() - againstP * axes.px();
        sums[axis + k] += alongQ * axes.qy() - againstP * axes.py();
        sums[2 * axis + k] += alongQ * axes.qz();
      }
    }
  }

  /** Adds the sums to a local array of three values a knot. */
  final void addTo(double[] attitude) {
    for (int k = 0; k < axis - LANES; k++) {
      attitude[3 * k] += sums[k];
      attitude[3 * k + 1] += sums[axis + k];
      attitude[3 * k + 2] += sums[2 * axis + k];
    }
  }

  static float[] single(double[] s) {
    return new float[] {(float) s[0], (float) s[1], (float) s[2], (float) s[3], (float) s[4]};
  }

  /** How far a source's update moves the AL or the AC angle of the row at {@code at}. */
  static float shift(float[] v, int at, int kind, float[] s) {
    float years = v[at + YEARS];
    return v[at + kind] * (s[0] + s[3] * years)
        + v[at + kind + 1] * (s[1] + s[4] * years)
        + v[at + kind + 2] * s[2];
  }
}
