/**
 * An exact pass over one shard. Start with {@link org.sphaera.kernel.pass.PaperKernels}, the
 * paper's Algorithms 1 to 3, and the {@link org.sphaera.kernel.pass.DesignEquations} that they
 * calculate.
 */
package org.sphaera.kernel.pass;
