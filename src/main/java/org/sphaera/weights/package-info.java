/**
 * Robust weights. A measurement with residual R weighs w(z) / V, where V is the sum of its formal
 * variance and the squared excess noise of its source and of the attitude at that time, and z = |R|
 * / sqrt(V).
 *
 * <p>Start with {@link org.sphaera.weights.RobustFit}, which settles one source. {@link
 * org.sphaera.weights.ShardReweighting} does so for a shard and selects the primary sources, and
 * {@link org.sphaera.weights.AttitudeNoise} keeps the time bins. {@link
 * org.sphaera.weights.EpochFit} solves a single source from epoch astrometry.
 */
package org.sphaera.weights;
