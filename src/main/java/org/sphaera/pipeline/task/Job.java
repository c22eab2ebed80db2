package org.sphaera.pipeline.task;

import java.io.Serializable;
import org.sphaera.store.run.Store;

/**
 * What a worker needs to find its way into a run.
 *
 * @param session unique to one driver's stay in one directory. Within it no file is written twice
 *     with different content, so workers may cache by name.
 * @param scenario resolved, as TOML
 * @param inMemory see {@code Engine.inMemory}
 */
public record Job(
    Store store,
    String session,
    String scenario,
    long spanStart,
    long spanEnd,
    int shards,
    boolean inMemory)
    implements Serializable {

  /** This job for a pipeline that sweeps over so many pieces of other work. */
  public Job withShards(int count) {
    return new Job(store, session, scenario, spanStart, spanEnd, count, inMemory);
  }

  /** This JVM's view of the run. */
  public Workspace workspace() {
    return Workspaces.of(this);
  }
}
