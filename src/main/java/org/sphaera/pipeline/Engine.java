package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.function.Consumer;
import org.sphaera.api.Api;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;

/** Runs pipelines to their end, one at a time. */
@Api
public interface Engine extends AutoCloseable {
  <M extends Serializable> void run(Stages<M> stages);

  /**
   * Readies the engine for a run directory that the caller has just locked: stops the jobs that a
   * dead driver left there, and makes sure that the workers can do the work.
   *
   * @param notes hears what the user should know, now and during later pipelines
   */
  default void check(Job job, Consumer<String> notes) {}

  /** Whether the workers may be on other machines, which do not see this one's temporary files. */
  default boolean hasRemoteWorkers() {
    return false;
  }

  @Override
  default void close() {}
}
