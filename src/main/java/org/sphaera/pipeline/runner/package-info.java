/**
 * What the engines in {@code pipeline} are made of. Start with {@code SweepAndGather}, the one Beam
 * transform that all pipelines share. {@code Crew} and {@code Shelved} serve the direct runner, and
 * {@code FlinkJobs}, {@code RemoteWorker} and {@code ShardDeal} serve Flink.
 */
package org.sphaera.pipeline.runner;
