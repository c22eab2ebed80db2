/**
 * Calibration and global parameters.
 *
 * <p>An {@link org.sphaera.effects.Effect} shifts measurements in proportion to its parameters. A
 * scenario declares one by its terms, or names the {@link org.sphaera.effects.EffectProvider} of a
 * built-in effect or a plug-in. The simulator takes the {@link org.sphaera.effects.Injected} ones,
 * and the solver those of {@link org.sphaera.effects.EffectChoices}.
 */
package org.sphaera.effects;
