package org.sphaera.mission.measure;

import java.util.Optional;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.attitude.ReferenceAttitude;

/** A starting position, good to about an arcsecond, for a source that no catalogue has. */
public final class FirstFix {
  private FirstFix() {}

  /** From one AL and one AC measurement; empty unless both are there and close in time. */
  public static Optional<Astrometry> of(Mission mission, Observations pair) {
    ReferenceAttitude reference = mission.reference();
    if (pair.count < 2 || Math.abs(pair.time[0] - pair.time[1]) > 2 * mission.knots().spacing()) {
      return Optional.empty();
    }
    int along = Detector.acrossScan(pair.detector[0]) ? 1 : 0;
    long time = pair.time[along];
    if (!reference.covers(time)) {
      return Optional.empty();
    }
    int piece = reference.piece(time);
    double phase = reference.phase(time, piece);
    double azimuth =
        pair.angle[along] + mission.focalPlane().azimuth(Detector.following(pair.detector[along]));
    Vec3 apparent =
        reference.attitude(piece, phase).rotate(Triad.at(azimuth, pair.angle[1 - along]).r());
    return Optional.of(
        Astrometry.at(apparent.minus(reference.state(piece, phase).velocity()), 0, Vec3.ZERO, 0));
  }
}
