/**
 * The block of the calibration and global parameters. Start with {@link
 * org.sphaera.kernel.calibration.EffectBlock}. The few combinations that nearly cancel against the
 * attitude and the parallaxes form a {@link org.sphaera.kernel.calibration.CoarseSpace}, which is
 * solved directly.
 */
package org.sphaera.kernel.calibration;
