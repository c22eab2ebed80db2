package org.sphaera.mission;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;

import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * The two fields of view and the CCDs that they share, in radians.
 *
 * @param offset the AC angle of the following field's centre; the preceding one has the opposite
 */
public record FocalPlane(
    double basicAngle,
    double length,
    double width,
    int strips,
    int rows,
    double rowGap,
    double offset) {

  /** The scenario's focal plane, magnified by its scale. */
  public static FocalPlane of(Scenario scenario) {
    double magnification = 1 / Math.sqrt(scenario.get(Keys.SCALE));
    return new FocalPlane(
        scenario.get(Keys.BASIC_ANGLE_DEG) * DEG,
        scenario.get(Keys.FIELD_AL_DEG) * DEG * magnification,
        scenario.get(Keys.FIELD_AC_DEG) * DEG * magnification,
        scenario.get(Keys.STRIPS),
        scenario.get(Keys.ROWS),
        scenario.get(Keys.ROW_GAP_DEG) * DEG * magnification,
        scenario.get(Keys.FIELD_OFFSET_ARCSEC) * ARCSEC * magnification);
  }

  /** The azimuth of a field's centre about the spin axis. */
  public double azimuth(boolean following) {
    return following ? -basicAngle / 2 : basicAngle / 2;
  }

  /** The AL field angle of a strip's centre. Images move towards smaller angles. */
  public double stripAngle(int strip) {
    return length * (0.5 - (strip - 0.5) / strips);
  }

  /** The row that sees an AC angle, or 0 if none does. */
  public int row(boolean following, double zeta) {
    int row = (int) Math.floor((top(following) + rowGap / 2 - zeta) / pitch()) + 1;
    return row >= 1 && row <= rows && Math.abs(onCcd(following, row, zeta)) <= 1 ? row : 0;
  }

  /** The AC position on a row's CCDs, from -1 at one edge to 1 at the other. */
  public double onCcd(boolean following, int row, double zeta) {
    double halfWidth = (pitch() - rowGap) / 2;
    return (zeta - top(following) + (row - 1) * pitch() + halfWidth) / halfWidth;
  }

  /** The AC angle of a row's middle. */
  public double rowMiddle(boolean following, int row) {
    return top(following) - (row - 1) * pitch() - rowHalfWidth();
  }

  public double rowHalfWidth() {
    return (pitch() - rowGap) / 2;
  }

  /** The largest AC angle that either field sees. */
  public double reach() {
    return width / 2 + Math.abs(offset);
  }

  private double pitch() {
    return (width + rowGap) / rows;
  }

  private double top(boolean following) {
    return (following ? offset : -offset) + width / 2;
  }

  /** The AC angle on a row that is nearest to the given one. */
  public double nearestOnRow(boolean following, int row, double zeta) {
    double place = onCcd(following, row, zeta);
    return zeta - (place - Math.max(-1, Math.min(1, place))) * (pitch() - rowGap) / 2;
  }

  /** The row whose middle is nearest to an AC angle. */
  public int nearestRow(boolean following, double zeta) {
    return Math.max(
        1, Math.min(rows, (int) Math.floor((top(following) + rowGap / 2 - zeta) / pitch()) + 1));
  }

  /** Refuses a source that is seen on a CCD which this focal plane does not have. */
  public void requireCcds(String source, Observations measurements) {
    int lastRow = 0;
    int lastStrip = 0;
    for (int i = 0; i < measurements.count; i++) {
      lastRow = Math.max(lastRow, Detector.row(measurements.detector[i]));
      lastStrip = Math.max(lastStrip, Detector.strip(measurements.detector[i]));
    }
    if (lastRow > rows || lastStrip > strips) {
      throw new BadInputException(
          "source %s is seen up to row %d and strip %d, beyond the calibrated focal plane of %d by %d; give the instrument's, as in --set focal_plane.rows=%d --set focal_plane.strips=%d"
              .formatted(
                  source,
                  lastRow,
                  lastStrip,
                  rows,
                  strips,
                  Math.max(rows, lastRow),
                  Math.max(strips, lastStrip)));
    }
  }
}
