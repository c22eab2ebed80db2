/**
 * Robust weights. A measurement with residual R weighs w(z) / V, where V is the sum of its formal
 * variance, its source's excess noise and the attitude's excess noise at that time, and z = |R| /
 * sqrt(V). {@link org.sphaera.weights.RobustFit} settles one source; {@link
 * org.sphaera.weights.ShardReweighting} does so for a shard and selects the primary sources; {@link
 * org.sphaera.weights.AttitudeNoise} keeps the time bins.
 */
package org.sphaera.weights;
