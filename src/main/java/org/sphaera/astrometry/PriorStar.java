package org.sphaera.astrometry;

/**
 * A star of an earlier catalogue, with the uncertainty of its five parameters at its own epoch.
 *
 * @param covariance 5 by 5, by rows, in uas and uas/yr, in the order ra*, dec, parallax, pmra,
 *     pmdec; positive definite
 */
public record PriorStar(Star star, double[] covariance) {}
