package org.sphaera.pipeline.task;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjLongConsumer;
import org.slf4j.LoggerFactory;
import org.sphaera.effects.Effects;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.scenario.Keys;
import org.sphaera.work.Threads;

/**
 * The {@link Workspace}s that a JVM keeps between pipelines, one for each run that it works on, and
 * the memory that they share.
 *
 * <p>No message tells a worker that a run has ended. It frees a run's view when the attempt's mark
 * has gone from the run directory, or, after a driver was killed, when no task has come for a
 * while.
 */
public final class Workspaces {
  /** The system property with which an operator bounds the caches of all runs together, in MB. */
  public static final String LIMIT_PROPERTY = "sphaera.cache_mb";

  /** The largest share of the heap that the caches fill unless a key says otherwise. */
  private static final double CACHE_SHARE = 0.45;

  /** A pass with normals holds its whole shuffle on the direct runner: about this much a knot. */
  private static final long SHUFFLE_BYTES_PER_KNOT = 650;

  /** A mode of the effects adds 3 values a knot to the 27 of those sums. */
  private static final long SHUFFLE_BYTES_PER_COARSE_COLUMN = SHUFFLE_BYTES_PER_KNOT / 9;

  /** Each shard also sends up to three values for each parameter of the effects. */
  private static final long SHUFFLE_BYTES_PER_PARAMETER = 3 * Double.BYTES;

  /** Every task reads the attitude's state: four vectors of three values a knot. */
  private static final long STATE_BYTES_PER_KNOT = 4 * 3 * Double.BYTES;

  /** Beam, file buffers and the reference. */
  private static final long OTHER_BYTES = 220_000_000;

  private static final long MB = 1_000_000;
  private static final Duration LOOK_EVERY = Duration.ofSeconds(3);
  private static final Duration LONGEST_IDLE = Duration.ofMinutes(5);

  private static final Map<String, Tenant> TENANTS = new HashMap<>();
  private static boolean watched;

  /** A run's view, with the bytes that its cache would take if it were alone. */
  private static final class Tenant {
    final WorkerCache cache = new WorkerCache(Long.MAX_VALUE);
    final Workspace workspace;
    final long wanted;
    volatile long usedNanos = System.nanoTime();

    Tenant(Job job) {
      workspace = new Workspace(job, cache);
      wanted = wanted(workspace);
    }

    Job job() {
      return workspace.job();
    }
  }

  private Workspaces() {}

  public static synchronized Workspace of(Job job) {
    Tenant tenant = TENANTS.get(job.session());
    if (tenant == null) {
      // A driver has one session at a time. Those of other attempts go by their marks.
      TENANTS
          .values()
          .removeIf(other -> other.job().store().attempt().equals(job.store().attempt()));
      tenant = new Tenant(job);
      TENANTS.put(job.session(), tenant);
      share();
      watch();
      LoggerFactory.getLogger(Workspaces.class).info("Working on {}", job.store().root());
    }
    tenant.usedNanos = System.nanoTime();
    return tenant.workspace;
  }

  /** Frees the memory of a job that has ended. */
  public static synchronized void release(Job job) {
    if (TENANTS.remove(job.session()) != null) {
      share();
      LoggerFactory.getLogger(Workspaces.class).info("Freed the cache of {}", job.store().root());
    }
  }

  /** The heap below which a worker cannot do a job's passes, or would overrun it with the cache. */
  public static long smallestHeap(Job job) {
    Workspace shape = new Workspace(job, 0);
    long asked = Math.min(limit(), MB * job.settings().get(Keys.CACHE_MB));
    return OTHER_BYTES + Math.max(asked, STATE_BYTES_PER_KNOT * shape.problem().knots().knots());
  }

  /** Adds to a runner's counters how a job's cache has served since the last call. */
  public static synchronized void count(Job job, ObjLongConsumer<String> counters) {
    Tenant tenant = TENANTS.get(job.session());
    if (tenant != null) {
      tenant.cache.drain(counters);
    }
  }

  /** The bytes that a job's cache holds in this JVM. */
  public static synchronized long cachedBytes(Job job) {
    Tenant tenant = TENANTS.get(job.session());
    return tenant == null ? 0 : tenant.cache.usedBytes();
  }

  /**
   * Together the caches take no more than their share of the heap, or than one run has asked for by
   * its key. The smallest wishes are met first, and the others get equal parts of the rest.
   */
  private static void share() {
    List<Tenant> tenants =
        TENANTS.values().stream()
            .sorted(Comparator.comparingLong(tenant -> tenant.wanted))
            .toList();
    long largest = tenants.isEmpty() ? 0 : tenants.get(tenants.size() - 1).wanted;
    long left =
        Math.min(
            limit(), Math.max(largest, (long) (CACHE_SHARE * Runtime.getRuntime().maxMemory())));
    for (int i = 0; i < tenants.size(); i++) {
      long part = Math.min(tenants.get(i).wanted, left / (tenants.size() - i));
      tenants.get(i).cache.resize(part);
      left -= part;
    }
  }

  /** The bytes that a pass with normals sends. */
  public static long shuffleOfNormals(Workspace run) {
    Effects effects = run.problem().effects();
    return (SHUFFLE_BYTES_PER_KNOT + SHUFFLE_BYTES_PER_COARSE_COLUMN * effects.modes().size())
            * run.problem().knots().knots()
        + SHUFFLE_BYTES_PER_PARAMETER * effects.size() * run.job().shards();
  }

  /** With many shards, the direct runner keeps a larger shuffle on the disk. */
  public static long largestShuffle() {
    return Runtime.getRuntime().maxMemory() / 4;
  }

  private static long limit() {
    Long megabytes = Long.getLong(LIMIT_PROPERTY);
    return megabytes == null ? Long.MAX_VALUE : MB * Math.max(0, megabytes);
  }

  private static long wanted(Workspace run) {
    int megabytes = run.job().settings().get(Keys.CACHE_MB);
    if (megabytes > 0) {
      return MB * megabytes;
    }
    double heap = (double) Runtime.getRuntime().maxMemory();
    long shuffle =
        run.job().shards() <= Stages.Summing.FEW_SHARDS
            ? shuffleOfNormals(run)
            : Math.min(largestShuffle(), shuffleOfNormals(run));
    double spare = 0.8 * heap - (double) (shuffle + OTHER_BYTES);
    return (long) Math.max(0.2 * heap, Math.min(CACHE_SHARE * heap, spare));
  }

  private static void watch() {
    if (!watched) {
      watched = true;
      Thread thread = Threads.daemons("cache watch").newThread(Workspaces::freeEndedRuns);
      // The creator's loader is that of one Flink job, and would be kept alive.
      thread.setContextClassLoader(Workspaces.class.getClassLoader());
      thread.start();
    }
  }

  private static void freeEndedRuns() {
    for (List<Tenant> tenants = watchedTenants(); !tenants.isEmpty(); tenants = watchedTenants()) {
      tenants.stream().filter(Workspaces::hasEnded).map(Tenant::job).forEach(Workspaces::release);
      LockSupport.parkNanos(LOOK_EVERY.toNanos());
    }
  }

  /** The tenants; if there is none, the watch ends. */
  private static synchronized List<Tenant> watchedTenants() {
    watched = !TENANTS.isEmpty();
    return List.copyOf(TENANTS.values());
  }

  private static boolean hasEnded(Tenant tenant) {
    long idle = System.nanoTime() - tenant.usedNanos;
    try {
      return idle > LOOK_EVERY.toNanos()
          && (idle > LONGEST_IDLE.toNanos() || tenant.job().store().hasEnded());
    } catch (RunFailedException | BadInputException storeIsAway) {
      return false;
    }
  }
}
