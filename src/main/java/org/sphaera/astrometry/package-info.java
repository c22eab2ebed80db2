/**
 * Time, units, sky geometry and the source model. Start with {@link
 * org.sphaera.astrometry.Astrometry}, a source's five parameters, and {@link
 * org.sphaera.astrometry.MovingSource}, the direction in which it is seen.
 *
 * <p>Directions are in ICRS axes and angles in radians; small angles (unknowns, residuals, errors)
 * are in microarcseconds. Instants are {@code long} nanoseconds of TCB, see {@link
 * org.sphaera.astrometry.Tcb}.
 */
package org.sphaera.astrometry;
