package org.sphaera.mission;

import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;

/**
 * How a source appears to move during one piece of the ephemeris: parabolas in the phase through
 * the proper directions at the piece's three nodes. The orbit is a parabola there too, so this
 * loses nothing, and saves the full source model at every CCD.
 */
final class ApparentPath {
  /** Columns 0 to 2 are the proper direction minus the triad's r, in celestial axes. */
  static final int COLUMNS = 5;

  /** The displacement by a unit parallax along the triad's p. */
  static final int PARALLAX_EAST = 3;

  /** Likewise along q. */
  static final int PARALLAX_NORTH = 4;

  /** For each column, the coefficients of the powers 0 to 2. */
  final double[] coefficients = new double[3 * COLUMNS];

  void set(Mission mission, MovingSource source, int piece) {
    for (int node = 0; node < 3; node++) {
      setNode(mission, source, piece, node);
    }
    double[] c = coefficients;
    for (int at = 0; at < c.length; at += 3) {
      double first = c[at];
      double middle = c[at + 1];
      double last = c[at + 2];
      c[at] = middle;
      c[at + 1] = (last - first) / 2;
      c[at + 2] = (last + first) / 2 - middle;
    }
  }

  private void setNode(Mission mission, MovingSource source, int piece, int node) {
    Ephemeris ephemeris = mission.ephemeris();
    Triad triad = source.triad();
    Vec3 observer = triad.toLocal(ephemeris.position(piece, node));
    Vec3 direction =
        source.properDirection(
            mission.years(ephemeris.middle(piece) + (node - 1) * (ephemeris.pieceLength() / 2)),
            observer,
            triad.toLocal(ephemeris.velocity(piece, node)),
            triad.toLocal(ephemeris.fromSun(piece, node)));
    Vec3 offset =
        triad
            .p()
            .times(direction.x())
            .plus(triad.q().times(direction.y()))
            .times(1 / direction.z());
    coefficients[node] = offset.x();
    coefficients[3 + node] = offset.y();
    coefficients[6 + node] = offset.z();
    coefficients[3 * PARALLAX_EAST + node] = -observer.x();
    coefficients[3 * PARALLAX_NORTH + node] = -observer.y();
  }
}
