/**
 * Time, units, sky geometry and the source model.
 *
 * <p>Directions are in ICRS axes and angles in radians; small angles (unknowns, residuals, errors)
 * are in microarcseconds. Instants are {@code long} nanoseconds of TCB, see {@link
 * org.sphaera.astrometry.Tcb}.
 */
package org.sphaera.astrometry;
