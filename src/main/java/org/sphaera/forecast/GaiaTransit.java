package org.sphaera.forecast;

import org.sphaera.api.Api;

/**
 * One passage of a star through one of Gaia's two fields of view.
 *
 * @param time at the satellite, as the star enters the field; nanoseconds of TCB
 * @param barycentricJulianDate when the same light passes the solar system's barycentre, TCB
 * @param following whether the field is the following one, rather than the preceding
 * @param ccdRow 1 to 7, with row 1 at the largest across-scan angle
 * @param scanAngleDeg position angle of the scan, north through east, from -180 to 180
 * @param parallaxFactorAl the star's shift in the direction of the scan, per unit of parallax
 * @param parallaxFactorAc its shift towards the spin axis, likewise
 */
@Api
public record GaiaTransit(
    long time,
    double barycentricJulianDate,
    boolean following,
    int ccdRow,
    double scanAngleDeg,
    double parallaxFactorAl,
    double parallaxFactorAc) {}
