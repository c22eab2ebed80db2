/**
 * What is being solved. Start with {@link org.sphaera.kernel.problem.Model}; a {@link
 * org.sphaera.kernel.problem.Shard} is its part in one patch of sky.
 */
package org.sphaera.kernel.problem;
