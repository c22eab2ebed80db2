package org.sphaera.kernel.frame;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.kernel.PassSums;
import org.sphaera.mission.measure.Mission;

/**
 * The null space of the problem (paper, section 3.3). A rotation is six numbers: the orientation e
 * in uas, then the spin o in uas/yr. It moves a source by
 *
 * <pre>dra* = q.e,  ddec = -p.e,  dpmra = q.o,  dpmdec = -p.o</pre>
 *
 * <p>and the attitude by e + o t.
 */
public final class FrameRotator {
  public static final int SIZE = 6;

  private FrameRotator() {}

  /** Adds a rotation to the correction of the source at {@code offset}. */
  public static void rotateSource(Triad triad, double[] rotation, double[] x, int offset) {
    for (int half = 0; half < SIZE; half += 3) {
      Vec3 axis = new Vec3(rotation[half], rotation[half + 1], rotation[half + 2]);
      x[offset + half] += triad.q().dot(axis);
      x[offset + half + 1] -= triad.p().dot(axis);
    }
  }

  /** Adds a rotation to the attitude knots from {@code firstKnot} on. */
  public static void rotateAttitude(Mission mission, double[] rotation, int firstKnot, double[] x) {
    for (int knot = 0; knot < x.length / 3; knot++) {
      double years = mission.years(mission.knots().peak(firstKnot + knot));
      for (int axis = 0; axis < 3; axis++) {
        x[3 * knot + axis] += rotation[axis] + rotation[3 + axis] * years;
      }
    }
  }

  /** Adds a source to the normal matrix of the fit, which orientation and spin share. */
  public static void addNormals(Triad triad, PassSums passSums) {
    double[] r = {triad.r().x(), triad.r().y(), triad.r().z()};
    for (int i = 0; i < 9; i++) {
      passSums.add(PassSums.Sum.FRAME_NORMALS, i, (i % 4 == 0 ? 1 : 0) - r[i / 3] * r[i % 3]);
    }
  }

  /**
   * The transpose of {@link #rotateSource}: a source's displacement as a right-hand side of the
   * fit.
   */
  public static double[] project(Triad triad, double[] x, int offset) {
    double[] sums = new double[SIZE];
    for (int half = 0; half < SIZE; half += 3) {
      Vec3 axis = triad.q().times(x[offset + half]).minus(triad.p().times(x[offset + half + 1]));
      sums[half] = axis.x();
      sums[half + 1] = axis.y();
      sums[half + 2] = axis.z();
    }
    return sums;
  }

  /** Adds a source's displacement, at {@code offset}, to a right-hand side of the fit. */
  public static void addDisplacement(
      Triad triad, double[] x, int offset, PassSums.Sum sum, PassSums passSums) {
    double[] projected = project(triad, x, offset);
    for (int i = 0; i < SIZE; i++) {
      passSums.add(sum, i, projected[i]);
    }
  }

  /** The least-squares rotation; the shortest one if the sources are too few to fix it. */
  public static double[] solve(double[] normals, double[] rightHandSide) {
    DMatrixRMaj inverse = new DMatrixRMaj(3, 3);
    if (normals[0] + normals[4] > 0) {
      CommonOps_DDRM.pinv(DMatrixRMaj.wrap(3, 3, normals), inverse);
    }
    return CommonOps_DDRM.mult(DMatrixRMaj.wrap(2, 3, rightHandSide), inverse, null).data;
  }

  /** Q: how the six rotations move a source's five parameters, as a 5 x 6 matrix. */
  public static DMatrixRMaj pattern(Triad triad) {
    Vec3 p = triad.p();
    Vec3 q = triad.q();
    return new DMatrixRMaj(
        new double[][] {
          {q.x(), q.y(), q.z(), 0, 0, 0},
          {-p.x(), -p.y(), -p.z(), 0, 0, 0},
          new double[SIZE],
          {0, 0, 0, q.x(), q.y(), q.z()},
          {0, 0, 0, -p.x(), -p.y(), -p.z()}
        });
  }
}
