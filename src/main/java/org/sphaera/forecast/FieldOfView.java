package org.sphaera.forecast;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;

import java.util.OptionalInt;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.FocalPlane;

/** Gaia's two astrometric fields. Directions are unit vectors in instrument axes. */
enum FieldOfView {
  PRECEDING(53.25 * DEG, -221 * ARCSEC),
  FOLLOWING(-53.25 * DEG, 221 * ARCSEC);

  private static final int ROWS = 7;
  private static final double HEIGHT = 0.69079 * DEG;

  /** A CCD is 1966 pixels of 176.8 mas across scan, which leaves 9 arcsec between rows. */
  private static final double ROW_HEIGHT = 1966 * 0.1768 * ARCSEC;

  private static final double ROW_PITCH = (HEIGHT - ROW_HEIGHT) / (ROWS - 1);

  /** Both fields, out to the line at which a transit is timed. */
  static final FocalPlane PLANE =
      new FocalPlane(
          106.5 * DEG, 2 * 0.52 * DEG, HEIGHT, 9, ROWS, ROW_PITCH - ROW_HEIGHT, 221 * ARCSEC);

  /** The along-scan field angle at which GOST times a transit. */
  private static final double TIMING_LINE = 0.518495 * DEG;

  private final double azimuth;
  private final double acrossScanCentre;

  FieldOfView(double azimuth, double acrossScanCentre) {
    this.azimuth = azimuth;
    this.acrossScanCentre = acrossScanCentre;
  }

  /** The angle, within half a turn, that Gaia has yet to spin until the direction is timed. */
  double spinToGo(Vec3 direction) {
    double angle = StrictMath.atan2(direction.y(), direction.x()) - azimuth - TIMING_LINE;
    return angle - 2 * Math.PI * Math.rint(angle / (2 * Math.PI));
  }

  /** The CCD row that a direction crosses; none if it passes beside or between the rows. */
  OptionalInt row(Vec3 direction) {
    double offset = StrictMath.asin(direction.z()) - acrossScanCentre;
    int fromMiddle = (int) Math.round(offset / ROW_PITCH);
    boolean onCcd =
        Math.abs(fromMiddle) <= ROWS / 2
            && Math.abs(offset - fromMiddle * ROW_PITCH) <= ROW_HEIGHT / 2;
    return onCcd ? OptionalInt.of((ROWS + 1) / 2 - fromMiddle) : OptionalInt.empty();
  }
}
