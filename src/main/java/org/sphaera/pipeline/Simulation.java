package org.sphaera.pipeline;

import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.simulation.MeasurementSimulator;
import org.sphaera.simulation.Satellite;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.codec.SealedFiles;
import org.sphaera.store.run.Store;

/**
 * The simulation pipeline: observes the sources of each shard. A shard whose files are whole is
 * left as it is, so running it again completes an interrupted simulation or mends a damaged one.
 */
public record Simulation(Job job) implements Counts.Counting {

  public Counts run(Engine engine) {
    return Counts.after(engine, this);
  }

  @Override
  public Coverage write(int shard) {
    Store store = job.store();
    try {
      SealedFiles.verify(store.observations(shard).path());
      return store.read(Kind.COVERAGE, Kind.DATA, shard);
    } catch (DamagedFileException notYetWhole) {
      Workspace workspace = job.workspace();
      MeasurementSimulator observer =
          new MeasurementSimulator(workspace.derived("satellite", Kind.DATA, 0, this::satellite));
      return store
          .observations(shard)
          .write(
              workspace.problem().knots(),
              out ->
                  store.read(Kind.SOURCES, Kind.DATA, shard).stream()
                      .map(observer::observe)
                      .forEachOrdered(out));
    }
  }

  private Satellite satellite() {
    return new Satellite(
        job.settings(), job.problem().mission(), job.store().read(Kind.GAPS, Kind.DATA, 0));
  }
}
