package org.sphaera.pipeline;

import java.io.Serializable;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.flink.util.TimeUtils;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.runner.Failures;
import org.sphaera.pipeline.runner.FlinkCluster;
import org.sphaera.pipeline.runner.JobNames;
import org.sphaera.pipeline.runner.RestAddress;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.work.Threads;

/**
 * Runs pipelines on a Flink session cluster that others share and that may have no slot yet. A job
 * there outlives its client, so this engine cancels its job when the driver stops, and a dead
 * driver's when it starts.
 */
public final class ClusterEngine implements Engine {
  /** How long to wait for a cluster that has no slot. It is Flink's own key and default. */
  private static final String SLOT_WAIT = "slot.request.timeout";

  private static final String DEFAULT_SLOT_WAIT = "5 min";
  private static final Duration CANCEL_WAIT = Duration.ofSeconds(15);
  private static final Duration POLL = Duration.ofMillis(100);

  private final String address;
  private final int parallelism;
  private final Duration slotWait;
  private final FlinkCluster cluster;
  private final FlinkSubmitter submitter;
  private final Thread onExit = new Thread(this::stop, "job cancellation");
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(Threads.daemons("slot watch"));
  private volatile Consumer<String> notes = note -> {};
  private volatile @Nullable JobNames running;
  private volatile boolean stopping;

  public ClusterEngine(Runner runner) {
    address = runner.address();
    parallelism = runner.parallelism();
    RestAddress rest =
        RestAddress.parse(address).orElseThrow(() -> new BadInputException(RestAddress.FORM));
    try {
      slotWait = TimeUtils.parseDuration(runner.flink().getOrDefault(SLOT_WAIT, DEFAULT_SLOT_WAIT));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          SLOT_WAIT + " in the runner's [flink] table must be a time, such as \"5 min\"", e);
    }
    submitter = new FlinkSubmitter(runner, rest);
    try {
      cluster = new FlinkCluster(address, submitter.settings);
    } catch (RuntimeException e) {
      submitter.close();
      throw e;
    }
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  @Override
  public void check(Job job, Consumer<String> listener) {
    notes = listener;
    int orphans = cancel(JobNames.of(job.store())::isOrphan);
    if (orphans > 0) {
      listener.accept(
          "Cancelled %d %s that an earlier driver left on the cluster."
              .formatted(orphans, orphans == 1 ? "job" : "jobs"));
    }
    submitter.workersCanClaim = ClusterCheck.run(this, job, parallelism);
  }

  @Override
  public <M extends Serializable> void run(Stages<M> stages) {
    JobNames names = JobNames.of(stages.job().store());
    SlotWatch watch = new SlotWatch(names);
    Future<?> watching = watcher.scheduleWithFixedDelay(watch, 1, 1, TimeUnit.SECONDS);
    running = names;
    try {
      while (!attempt(stages, names, watch)) {
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      }
    } finally {
      running = null;
      watching.cancel(false);
    }
  }

  @Override
  public boolean hasRemoteWorkers() {
    return true;
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The hook still needs the client.
      return;
    }
    watcher.shutdownNow();
    cluster.close();
    submitter.close();
  }

  /**
   * Submits the job, and returns whether it got its slots. A cluster that scales from zero starts
   * TaskManagers only for a job that waits, but a standalone one fails such a job.
   */
  private boolean attempt(Stages<?> stages, JobNames names, SlotWatch watch) {
    try {
      if (!stopping) {
        submitter.run(stages);
        return true;
      }
    } catch (RunFailedException e) {
      boolean starved = Failures.mentions(e, "NoResourceAvailableException");
      if (watch.expired || (starved && watch.starvedTooLong())) {
        throw new RunFailedException(
            "the Flink cluster at %s had no task slot to give for %d s; start a TaskManager, or raise %s in the runner's [flink] table, then repeat the command"
                .formatted(address, slotWait.toSeconds(), SLOT_WAIT),
            e);
      } else if (starved) {
        return false;
      } else if (!stopping) {
        abandon(names);
        throw e;
      }
    }
    throw new RunFailedException("stopped; repeat the command to go on from the last commit");
  }

  /** The client may have failed, or been interrupted, while its job lives on. */
  private void abandon(JobNames names) {
    boolean interrupted = Thread.interrupted();
    try {
      cancel(names::isOwn);
    } catch (RunFailedException unreachable) {
      // The fence makes the job harmless, and the next driver cancels it.
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Cancels jobs, waits a while for them to end, and returns how many there were. */
  private int cancel(Predicate<String> name) {
    long deadline = System.nanoTime() + CANCEL_WAIT.toNanos();
    int found = cluster.cancel(name);
    for (int left = found; left > 0 && System.nanoTime() - deadline < 0; ) {
      LockSupport.parkNanos(POLL.toNanos());
      left = cluster.cancel(name);
    }
    return found;
  }

  /** On Ctrl-C. A job may be on its way to the cluster, so this goes on until its call returns. */
  private void stop() {
    stopping = true;
    long deadline = System.nanoTime() + CANCEL_WAIT.toNanos();
    for (JobNames names = running;
        names != null && System.nanoTime() - deadline < 0;
        names = running) {
      abandon(names);
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  /** Tells the user when a job waits on a cluster without slots, and ends the wait at the limit. */
  private final class SlotWatch implements Runnable {
    private final JobNames names;
    private long seenNanos = System.nanoTime();
    private @Nullable Long starvedNanos;
    private boolean told;
    private volatile boolean expired;

    SlotWatch(JobNames names) {
      this.names = names;
    }

    @Override
    public void run() {
      try {
        if (cluster.slots() > 0) {
          seenNanos = System.nanoTime();
        } else if (isPastLimit(seenNanos)) {
          expired = true;
          cluster.cancel(names::isOwn);
        } else if (!told) {
          told = true;
          notes.accept(
              "The Flink cluster at %s has no task slot; waiting up to %d s for one."
                  .formatted(address, slotWait.toSeconds()));
        }
      } catch (RunFailedException noAnswer) {
        // The job's own client finds out whether the cluster has gone.
      }
    }

    /** For a job that failed for want of a slot, which other tenants may be holding. */
    boolean starvedTooLong() {
      starvedNanos = starvedNanos == null ? System.nanoTime() : starvedNanos;
      return isPastLimit(starvedNanos);
    }

    private boolean isPastLimit(long sinceNanos) {
      return System.nanoTime() - sinceNanos > slotWait.toNanos();
    }
  }
}
