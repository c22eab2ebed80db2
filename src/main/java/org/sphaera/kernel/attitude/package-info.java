/**
 * The block of the attitude: a cubic spline, whose normal matrix is a band. Start with {@code
 * AttitudeBlock}. The band is cut into {@code Chunks} that are solved in parallel, and a {@code
 * KnotSet} lists the knots that one shard touches.
 */
package org.sphaera.kernel.attitude;
