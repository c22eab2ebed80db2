/**
 * The Beam pipelines. Read these three first: {@link org.sphaera.pipeline.Simulation}, {@link
 * org.sphaera.pipeline.KernelPass} and {@link org.sphaera.pipeline.WeightUpdate}. The subpackage
 * {@code sample} holds the pipelines of secondary sources, and {@code errors} those of the formal
 * errors. What a worker does in them is in {@code task}.
 *
 * <p>All have one shape, {@link org.sphaera.pipeline.runner.SweepAndGather}: an element is a shard,
 * what it sends on is grouped by key, and each group is summed in the order of the shards. So a
 * result depends on neither the runner, the number of threads nor retries. Tasks write their
 * results to the run directory, and a repeated task writes the same bytes. A {@link
 * org.sphaera.pipeline.Runner} says where they run.
 */
package org.sphaera.pipeline;
