package org.sphaera.run;

import java.nio.file.Files;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.run.RunDirectory;

/** Between a commit's records and the values that the driver works with. */
public final class Commits {
  /** A reader's cache needs room for one attitude vector, and is not worth more. */
  private static final long READER_CACHE_SHARE = 8;

  private Commits() {}

  /** Refuses a folder that holds no commit. */
  static void requireRun(RunDirectory directory) {
    if (directory.commits().isEmpty()) {
      throw new BadInputException(
          Files.exists(directory.root().resolve("result.json"))
              ? directory.root()
                  + " is a study's run, of which only the results were kept; repeat the study with --keep-state to have the whole run"
              : Files.exists(directory.root().resolve(Identity.FILE))
                  ? directory.root()
                      + " has no observations yet; repeat the command that was making it"
                  : directory.root()
                      + " is not a run directory; make one with 'run', 'simulate' or 'import'");
    }
  }

  static Scenario scenario(Commit commit) {
    return ScenarioFiles.parse(commit.getScenario(), "the run's scenario");
  }

  public static Interval span(Commit commit) {
    return new Interval(commit.getOrigin().getSpanStart(), commit.getOrigin().getSpanEnd());
  }

  /** A view of a commit's files that is apart from any running job. */
  static Workspace reader(RunDirectory directory, Commit commit) {
    return new Workspace(
        job(directory, commit), Runtime.getRuntime().maxMemory() / READER_CACHE_SHARE);
  }

  /** A job on a commit's files, for pipelines that keep nothing in the workers' caches. */
  static Job job(RunDirectory directory, Commit commit) {
    Interval span = span(commit);
    return new Job(
        directory.store(commit),
        "reader",
        commit.getScenario(),
        span.start(),
        span.end(),
        commit.getOrigin().getShards());
  }
}
