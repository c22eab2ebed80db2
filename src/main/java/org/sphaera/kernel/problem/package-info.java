/**
 * What is being solved. Start with {@link org.sphaera.kernel.problem.Problem}; a {@link
 * org.sphaera.kernel.problem.Shard} is its part in one patch of sky.
 */
package org.sphaera.kernel.problem;
