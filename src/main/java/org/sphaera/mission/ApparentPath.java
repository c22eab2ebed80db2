package org.sphaera.mission;

import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Vec3;

/**
 * How a source appears to move during the pieces of the reference in which it is measured: for each
 * piece, parabolas in the phase through its three nodes. The orbit is a parabola there too, so this
 * loses nothing, and saves the full source model at every CCD.
 */
final class ApparentPath {
  /** VectorColumns 0 to 2 are the proper direction minus the triad's r, in celestial axes. */
  static final int COLUMNS = 5;

  /** The displacement by a unit parallax along the triad's p. */
  static final int PARALLAX_EAST = 3;

  /** Likewise along q. */
  static final int PARALLAX_NORTH = 4;

  /** Values a piece: for each column, the coefficients of the powers 0 to 2. */
  static final int STRIDE = 3 * COLUMNS;

  double[] coefficients = new double[0];

  void set(Mission mission, MovingSource source, int[] pieces, int count) {
    if (coefficients.length < STRIDE * count) {
      coefficients = new double[2 * STRIDE * count];
    }
    double[] c = coefficients;
    ReferenceAttitude reference = mission.reference();
    long half = reference.pieceLength() / 2;
    for (int node = 0; node < 3; node++) {
      for (int n = 0; n < count; n++) {
        int piece = pieces[n];
        double years = mission.years(reference.middle(piece) + (node - 1) * half);
        Vec3 observer = reference.position(piece, node);
        Vec3 offset =
            source.properOffset(
                years, observer, reference.velocity(piece, node), reference.fromSun(piece, node));
        int at = STRIDE * n + node;
        c[at] = offset.x();
        c[at + 3] = offset.y();
        c[at + 6] = offset.z();
        c[at + 3 * PARALLAX_EAST] =
            source.perspective().x() * years * years - observer.dot(source.triad().p());
        c[at + 3 * PARALLAX_NORTH] =
            source.perspective().y() * years * years - observer.dot(source.triad().q());
      }
    }
    for (int at = 0; at < STRIDE * count; at += 3) {
      double first = c[at];
      double middle = c[at + 1];
      double last = c[at + 2];
      c[at] = middle;
      c[at + 1] = (last - first) / 2;
      c[at + 2] = (last + first) / 2 - middle;
    }
  }
}
