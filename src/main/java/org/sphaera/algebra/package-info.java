/**
 * Linear algebra that knows nothing of stars: {@code Sums} of vectors, {@code Small} matrices and
 * sparse {@code Blocks}. The factorisations are {@code Cholesky}, {@code BandCholesky} and {@code
 * SparseLdl}.
 */
package org.sphaera.algebra;
