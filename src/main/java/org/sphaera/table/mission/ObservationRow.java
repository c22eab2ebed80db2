package org.sphaera.table.mission;

/**
 * One measurement of one source.
 *
 * @param time see {@link org.sphaera.astrometry.Tcb}
 * @param following whether the source was in the following field of view, not the preceding
 * @param acrossScan whether the angle is measured across the scan, not along it
 * @param fieldAngle rad
 */
public record ObservationRow(
    String sourceId,
    long time,
    boolean following,
    int ccdRow,
    int ccdStrip,
    boolean acrossScan,
    double fieldAngle,
    double errorUas) {}
