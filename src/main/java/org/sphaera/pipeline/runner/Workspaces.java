package org.sphaera.pipeline.runner;

import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.ScenarioFiles;

/** The {@link Workspace}s that a JVM keeps between pipelines, and the memory that they get. */
public final class Workspaces {
  /** The largest share of the heap that the cache may fill. */
  private static final double CACHE_SHARE = 0.45;

  /** A pass with normals holds its whole shuffle on the direct runner: about this much a knot. */
  private static final long SHUFFLE_BYTES_PER_KNOT = 650;

  /** A column of the coarse space adds 3 values a knot to the 27 of those sums. */
  private static final long SHUFFLE_BYTES_PER_COARSE_COLUMN = SHUFFLE_BYTES_PER_KNOT / 9;

  /** Beam, file buffers and the reference. */
  private static final long OTHER_BYTES = 220_000_000;

  private static @Nullable Workspace current;

  private Workspaces() {}

  /** A JVM keeps the view of the latest job alone, so that its memory stays bounded. */
  public static synchronized Workspace of(Job job) {
    if (current == null || !current.job().session().equals(job.session())) {
      current = new Workspace(job, job.inMemory() ? Long.MAX_VALUE : budget(job));
      LoggerFactory.getLogger(Workspaces.class).info("Working on {}", job.store().root());
    }
    return current;
  }

  private static long budget(Job job) {
    int megabytes = ScenarioFiles.parse(job.scenario(), "the run's scenario").get(Keys.CACHE_MB);
    if (megabytes > 0) {
      return megabytes * 1_000_000L;
    }
    double heap = (double) Runtime.getRuntime().maxMemory();
    Workspace shape = new Workspace(job, 0);
    long shuffle =
        (SHUFFLE_BYTES_PER_KNOT
                + SHUFFLE_BYTES_PER_COARSE_COLUMN * CoarseSpace.columns(shape.effects()))
            * shape.knots().knots();
    double spare = 0.8 * heap - (double) (shuffle + OTHER_BYTES);
    return (long) Math.max(0.2 * heap, Math.min(CACHE_SHARE * heap, spare));
  }

  /** Frees the memory of a job that has ended. */
  public static synchronized void release(Job job) {
    if (current != null && current.job().session().equals(job.session())) {
      current = null;
    }
  }
}
