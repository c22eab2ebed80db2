/**
 * Linear algebra that knows nothing of stars: sums of vectors, small matrices, sparse blocks, and
 * the dense, banded and sparse factorisations.
 */
package org.sphaera.algebra;
