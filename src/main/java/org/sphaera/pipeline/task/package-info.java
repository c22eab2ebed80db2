/**
 * What a worker does within a pipeline, free of Beam. Start with {@link
 * org.sphaera.pipeline.task.ShardTask} and {@link org.sphaera.pipeline.task.ChunkTask}, the two
 * halves of a kernel pass. They reach the run's files through a {@link
 * org.sphaera.pipeline.task.Workspace}.
 */
package org.sphaera.pipeline.task;
