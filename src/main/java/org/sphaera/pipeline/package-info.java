/**
 * The Beam pipelines: {@link org.sphaera.pipeline.Simulation}, {@link org.sphaera.pipeline.Ingest},
 * {@link org.sphaera.pipeline.KernelPass}, {@link org.sphaera.pipeline.WeightUpdate} and {@link
 * org.sphaera.pipeline.SourceCovariances}.
 *
 * <p>All have one shape, {@link org.sphaera.pipeline.runner.SweepAndGather}: an element is a shard,
 * what it sends on is grouped by key, and each group is summed in the order of the shards. So a
 * result depends on neither the runner, the number of threads nor retries. Tasks write their
 * results to the run directory, and a repeated task writes the same bytes. A {@link
 * org.sphaera.pipeline.Runner} runs them.
 */
package org.sphaera.pipeline;
