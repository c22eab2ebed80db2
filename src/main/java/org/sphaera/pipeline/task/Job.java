package org.sphaera.pipeline.task;

import java.io.Serializable;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.run.Store;

/**
 * What a worker needs to find its way into a run.
 *
 * @param session unique to one driver's stay in one directory. Within it no file is written twice
 *     with different content, so workers may cache by name.
 * @param scenario resolved, as TOML
 */
public record Job(
    Store store, String session, String scenario, long spanStart, long spanEnd, int shards)
    implements Serializable {

  /** This job for a pipeline that sweeps over so many pieces of other work. */
  public Job withShards(int count) {
    return new Job(store, session, scenario, spanStart, spanEnd, count);
  }

  /** This job on the sample that the iteration runs on, which has so many shards. */
  public Job ofSample(int count) {
    return new Job(store.ofSample(), session + "-sample", scenario, spanStart, spanEnd, count);
  }

  public Interval span() {
    return new Interval(spanStart, spanEnd);
  }

  /** The scenario, for those who make a run; those who solve it know the {@link #problem} alone. */
  public Scenario settings() {
    return ScenarioFiles.parse(scenario, "the run's scenario");
  }

  public Problem problem() {
    return workspace().problem();
  }

  /** This JVM's view of the run. */
  public Workspace workspace() {
    return Workspaces.of(this);
  }
}
