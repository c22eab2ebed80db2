/**
 * The outer loop. Start with {@link org.sphaera.driver.solve.Solver}. It gives a scheme a kernel
 * whose passes are pipelines ({@link org.sphaera.driver.solve.PipelineKernel}), behind one that
 * records and replays them ({@link org.sphaera.driver.solve.ReplayingKernel}).
 */
package org.sphaera.driver.solve;
