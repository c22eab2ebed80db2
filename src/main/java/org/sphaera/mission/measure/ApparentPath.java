package org.sphaera.mission.measure;

import java.util.List;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.numeric.VectorColumns;

/**
 * How a source appears to move during the pieces of the reference in which it is measured: for each
 * piece, parabolas in the phase through its three nodes. The orbit is a parabola there too, so this
 * loses nothing, and saves the full source model at every CCD.
 */
class ApparentPath {
  /** Columns 0 to 2 are the proper direction minus the triad's r, in celestial axes. */
  static final int COLUMNS = 5;

  /** The displacement by a unit parallax along the triad's p. */
  static final int PARALLAX_EAST = 3;

  /** Likewise along q. */
  static final int PARALLAX_NORTH = 4;

  /** Values a piece: for each column, the coefficients of the powers 0 to 2. */
  static final int STRIDE = 3 * COLUMNS;

  double[] coefficients = new double[0];

  // At each node, three to a piece: the arguments of properOffset, and its result.
  double[] years = coefficients;
  final VectorColumns observer = new VectorColumns();
  final VectorColumns velocity = new VectorColumns();
  final VectorColumns fromSun = new VectorColumns();
  final VectorColumns offset = new VectorColumns();

  final void set(Mission mission, MovingSource source, int[] pieces, int count) {
    reserve(count);
    takeOrbit(mission, pieces, count);
    offsets(source, 3 * count);
    Vec3 perspective = source.perspective();
    Vec3 p = source.triad().p();
    Vec3 q = source.triad().q();
    for (int node = 0, at = 0; node < 3 * count; node += 3, at += STRIDE) {
      parabola(at, offset.x[node], offset.x[node + 1], offset.x[node + 2]);
      parabola(at + 3, offset.y[node], offset.y[node + 1], offset.y[node + 2]);
      parabola(at + 6, offset.z[node], offset.z[node + 1], offset.z[node + 2]);
      parabola(
          at + 3 * PARALLAX_EAST,
          parallax(node, p, perspective.x()),
          parallax(node + 1, p, perspective.x()),
          parallax(node + 2, p, perspective.x()));
      parabola(
          at + 3 * PARALLAX_NORTH,
          parallax(node, q, perspective.y()),
          parallax(node + 1, q, perspective.y()),
          parallax(node + 2, q, perspective.y()));
    }
  }

  /** Fills {@link #offset}. {@link VectorApparentPath} gives the same bits. */
  void offsets(MovingSource source, int nodes) {
    for (int i = 0; i < nodes; i++) {
      offset.set(
          i, source.properOffset(years[i], observer.get(i), velocity.get(i), fromSun.get(i)));
    }
  }

  private void reserve(int count) {
    if (coefficients.length < STRIDE * count) {
      coefficients = new double[2 * STRIDE * count];
      for (VectorColumns columns : List.of(observer, velocity, fromSun, offset)) {
        columns.reserve(6 * count);
      }
      years = new double[offset.x.length];
    }
  }

  private void takeOrbit(Mission mission, int[] pieces, int count) {
    ReferenceAttitude reference = mission.reference();
    long half = reference.pieceLength() / 2;
    for (int n = 0; n < count; n++) {
      int piece = pieces[n];
      for (int node = 0, i = 3 * n; node < 3; node++, i++) {
        years[i] = mission.years(reference.middle(piece) + (node - 1) * half);
        observer.set(i, reference.position(piece, node));
        velocity.set(i, reference.velocity(piece, node));
        fromSun.set(i, reference.fromSun(piece, node));
      }
    }
  }

  /** The displacement by a unit parallax along an axis. */
  private double parallax(int node, Vec3 axis, double perspective) {
    return perspective * years[node] * years[node] - observer.get(node).dot(axis);
  }

  private void parabola(int at, double first, double middle, double last) {
    coefficients[at] = middle;
    coefficients[at + 1] = (last - first) / 2;
    coefficients[at + 2] = (last + first) / 2 - middle;
  }
}
