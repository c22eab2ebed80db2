/**
 * Arithmetic for the hot loops, with the same bits on every machine. {@link
 * org.sphaera.mission.numeric.Simd} says whether they use vectors.
 */
package org.sphaera.mission.numeric;
