package org.sphaera.table.mission;

import org.sphaera.astrometry.NamedValues;

/**
 * One measurement of one source.
 *
 * @param time see {@link org.sphaera.astrometry.Tcb}
 * @param following whether the source was in the following field of view, not the preceding
 * @param acrossScan whether the angle is measured across the scan, not along it
 * @param fieldAngle rad
 * @param columns the further ones that were kept
 */
public record ObservationRow(
    String sourceId,
    long time,
    boolean following,
    int ccdRow,
    int ccdStrip,
    boolean acrossScan,
    double fieldAngle,
    double errorUas,
    NamedValues columns) {
  /** A row without further columns. */
  public ObservationRow(
      String sourceId,
      long time,
      boolean following,
      int ccdRow,
      int ccdStrip,
      boolean acrossScan,
      double fieldAngle,
      double errorUas) {
    this(
        sourceId,
        time,
        following,
        ccdRow,
        ccdStrip,
        acrossScan,
        fieldAngle,
        errorUas,
        NamedValues.NONE);
  }
}
