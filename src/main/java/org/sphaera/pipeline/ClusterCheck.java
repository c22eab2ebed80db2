package org.sphaera.pipeline;

import java.util.stream.IntStream;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.runner.RemoteWorker;
import org.sphaera.pipeline.runner.ShardDeal;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspaces;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;

/**
 * A tiny pipeline that finds out, before any work, whether the workers can read the run directory,
 * can write into it, and have the heap for the run. Each of these has another mend.
 */
record ClusterCheck(Job job) implements Stages.SweepOnly {
  private static final int QUESTION = 0;

  /** Returns whether every worker can make the hard links that claim its shards. */
  static boolean run(Engine engine, Job job, int parallelism) {
    Store store = job.store();
    store.write(Kind.PROBE, Kind.DATA, QUESTION, new double[] {token(job)});
    engine.run(new ClusterCheck(job.withShards(parallelism)));
    for (int task = 0; task < parallelism; task++) {
      if (!holdsToken(job, answer(task))) {
        throw new RunFailedException(
            "the driver cannot see what the cluster's workers write into %s; use a file system or store on which a finished file shows everywhere at once (docs/cluster.md)"
                .formatted(store.root()));
      }
    }
    return IntStream.range(0, parallelism)
        .noneMatch(task -> holdsToken(job, answer(parallelism + task)));
  }

  @Override
  public void sweep(int task) {
    Store store = job.store();
    try {
      if (!holdsToken(job, QUESTION)) {
        throw RemoteWorker.cannotSee(store);
      }
    } catch (RunFailedException e) {
      throw refused("cannot read", e);
    }
    try {
      store.write(Kind.PROBE, Kind.DATA, answer(task), new double[] {token(job)});
    } catch (RunFailedException e) {
      throw refused("sees but may not write", e);
    }
    if (ShardDeal.in(store.fence().marker(), 1).prefix().isEmpty()) {
      store.write(Kind.PROBE, Kind.DATA, answer(job.shards() + task), new double[] {token(job)});
    }
    long needed = Workspaces.smallestHeap(job);
    if (Runtime.getRuntime().maxMemory() < needed) {
      throw RemoteWorker.fatal(
          RemoteWorker.tooLittleHeap(
              "and this run needs at least %,d MB".formatted(needed / 1_000_000)));
    }
  }

  private RuntimeException refused(String what, RunFailedException failure) {
    String root = job.store().root();
    Throwable cause = failure.getCause() == null ? failure : failure.getCause();
    return RemoteWorker.fatal(
        "%s, as user %s, %s %s (%s); %s (docs/cluster.md)"
            .formatted(
                RemoteWorker.name(),
                System.getProperty("user.name"),
                what,
                root,
                cause,
                root.contains("://")
                    ? "give the TaskManagers the store's address, and credentials that may list, read and write there"
                    : "mount it for writing, and run the driver and the TaskManagers as one user, or in one group with umask 002"));
  }

  private static int answer(int task) {
    return QUESTION + 1 + task;
  }

  private static boolean holdsToken(Job job, int index) {
    try {
      return job.store().read(Kind.PROBE, Kind.DATA, index)[0] == token(job);
    } catch (DamagedFileException e) {
      return false;
    }
  }

  private static int token(Job job) {
    return job.store().attempt().hashCode();
  }
}
