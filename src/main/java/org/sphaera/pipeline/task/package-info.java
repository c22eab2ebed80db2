/**
 * What a worker does within a pipeline, free of Beam. Start with {@code ShardTask}, the first half
 * of a kernel pass. {@code ChunkTask}, {@code EffectTask} and {@code CoarseTask} are the second
 * half, and apply the preconditioner. All reach the run's files through a {@code Workspace}.
 */
package org.sphaera.pipeline.task;
