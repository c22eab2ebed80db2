/**
 * The kernel (Q, r, w) = kernel(x) of Bombrun et al. (2012), as plain functions of one shard of
 * sources or one chunk of attitude knots. Start with {@link org.sphaera.kernel.pass.PaperKernels},
 * which are its Algorithms 1 to 3.
 *
 * <p>The unknowns are the <em>sources</em> and the <em>instrument</em>: the attitude and any fitted
 * effects. A pass takes a {@link org.sphaera.kernel.Step} on the stored {@link
 * org.sphaera.kernel.CgVectors}. It sweeps each shard with one of the paper's kernels ({@code
 * pass}) or with a stand-in ({@code operator}). From the shards' sums it then solves the blocks in
 * {@code attitude} and {@code calibration}, and the second level in {@code coarse}. All that the
 * driver learns of it is a {@link org.sphaera.kernel.PassSums}.
 */
package org.sphaera.kernel;
