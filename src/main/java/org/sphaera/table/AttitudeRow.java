package org.sphaera.table;

import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Vec3;

/**
 * The attitude at one instant.
 *
 * @param time see {@link org.sphaera.astrometry.Tcb}
 * @param attitude turns instrument axes into ICRS, and includes the correction
 * @param correctionUas the small rotation that a solution added to its reference attitude
 */
public record AttitudeRow(long time, Quaternion attitude, Vec3 correctionUas) {}
