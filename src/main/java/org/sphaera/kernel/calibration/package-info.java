/**
 * The block of the calibration and global parameters. Start with {@code EffectBlock}, which solves
 * their {@code EffectMatrix} and corrects for the {@code MimickedFrames}. The few combinations that
 * nearly cancel against the attitude and the parallaxes are left to the second level, in {@code
 * kernel.coarse}.
 */
package org.sphaera.kernel.calibration;
