/**
 * The outer loop. Start with {@link org.sphaera.solve.Solver}. It gives a scheme a kernel whose
 * passes are pipelines ({@code PipelineKernel}), behind one that records and replays them ({@code
 * ReplayingKernel}).
 *
 * <p>{@code CovarianceSolver} solves the same equations for other right-hand sides, which gives the
 * formal errors; {@code Conclusion} has their order.
 */
package org.sphaera.solve;
