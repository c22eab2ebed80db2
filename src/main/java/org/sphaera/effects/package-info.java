/**
 * Calibration and global parameters.
 *
 * <p>An {@link org.sphaera.effects.Effect} shifts measurements in proportion to its parameters. The
 * simulator injects one choice of {@link org.sphaera.effects.Effects} and the solver fits another;
 * both come from {@link org.sphaera.effects.EffectChoices}, the one place to register a new effect.
 */
package org.sphaera.effects;
