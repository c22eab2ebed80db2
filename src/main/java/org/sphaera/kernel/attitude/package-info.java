/**
 * The block of the attitude: a cubic spline, whose normal matrix is a band. Start with {@link
 * org.sphaera.kernel.attitude.AttitudeBlock}. The band is cut into {@link
 * org.sphaera.kernel.attitude.Chunks} that are solved in parallel, and {@link
 * org.sphaera.kernel.frame.FrameRotator} removes the rotations that no measurement can fix. In a
 * run from epoch astrometry, an {@link org.sphaera.kernel.prior.AlongScanPrior} holds the attitude
 * near the archive's instead.
 */
package org.sphaera.kernel.attitude;
