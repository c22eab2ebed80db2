package org.sphaera.pipeline;

import java.io.Serializable;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;

/** Runs pipelines to their end, one at a time. */
public interface Engine extends AutoCloseable {
  <M extends Serializable> void run(Stages<M> stages);

  /** Makes sure, quickly, that the workers can be reached and can see a job's run directory. */
  default void check(Job job) {}

  /** Whether state stays in this JVM's memory rather than in files; for benchmarks only. */
  default boolean inMemory() {
    return false;
  }

  @Override
  default void close() {}
}
