package org.sphaera.astrometry;

/**
 * The along-scan measurements of one source in its local plane, one entry a CCD.
 *
 * @param ra the right ascension that the measurements refer to, deg; NaN if not given
 * @param dec likewise
 * @param time barycentric time, see {@link Tcb}
 * @param positionMas the measured along-scan coordinate w
 * @param errorMas its standard error
 * @param scanAngle position angle of the scan, north through east, rad
 * @param parallaxFactor along scan
 */
public record EpochAstrometry(
    String id,
    double ra,
    double dec,
    long[] time,
    double[] positionMas,
    double[] errorMas,
    double[] scanAngle,
    double[] parallaxFactor) {}
