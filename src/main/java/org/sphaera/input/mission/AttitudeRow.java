package org.sphaera.input.mission;

import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Vec3;

/**
 * The attitude at one instant.
 *
 * @param time see {@link org.sphaera.astrometry.Tcb}
 * @param attitude turns instrument axes into ICRS, and includes the correction
 * @param correctionUas the small rotation that a solution added to its reference attitude
 * @param observer where the satellite is, if the table says
 * @param planets whether the planets have deflected the light that was measured, as they do unless
 *     the table says otherwise
 */
public record AttitudeRow(
    long time,
    Quaternion attitude,
    Vec3 correctionUas,
    @Nullable OrbitState observer,
    boolean planets) {
  /** A barycentric position and velocity, in ICRS axes. */
  public record OrbitState(Vec3 positionAu, Vec3 velocityKmS) {}
}
