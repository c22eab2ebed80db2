package org.sphaera.pipeline.runner;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Kind;
import org.sphaera.store.Store;

/** A tiny pipeline that finds out whether the workers and the driver share the run directory. */
record ClusterCheck(Job job) implements Stages<Boolean> {
  private static final int QUESTION = 0;
  private static final int ANSWER = 1;

  static void run(Engine engine, Job job, int parallelism) {
    Store store = job.store();
    store.write(Kind.PROBE, Kind.DATA, QUESTION, new double[] {token(job)});
    Job probing =
        new Job(
            store,
            job.session(),
            job.scenario(),
            job.spanStart(),
            job.spanEnd(),
            2 * parallelism,
            false);
    try {
      engine.run(new ClusterCheck(probing));
    } catch (RunFailedException e) {
      throw new RunFailedException(
          "the cluster could not run a trial job. Are this Sphaera's jars on its class path (docs/cluster.md)? "
              + e.getMessage(),
          e);
    }
    if (!holdsToken(job, ANSWER)) {
      throw new RunFailedException(
          "the cluster's workers cannot see %s; put the run on a file system that every TaskManager mounts at that path (docs/cluster.md)"
              .formatted(store.root()));
    }
  }

  @Override
  public void sweep(int shard, ObjIntConsumer<Boolean> send) {
    send.accept(holdsToken(job, QUESTION), TOTALS);
  }

  @Override
  public void gather(int key, List<Boolean> seen) {
    if (!seen.contains(false)) {
      job.store().write(Kind.PROBE, Kind.DATA, ANSWER, new double[] {token(job)});
    }
  }

  private static boolean holdsToken(Job job, int index) {
    try {
      return job.store().read(Kind.PROBE, Kind.DATA, index)[0] == token(job);
    } catch (DamagedFileException e) {
      return false;
    }
  }

  private static int token(Job job) {
    return job.session().hashCode();
  }
}
