package org.sphaera.run;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.sphaera.driver.Listener;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.FileCheck;
import org.sphaera.pipeline.task.Job;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.work.Threads;

/** Finds the commit to go on from, by the checksums of the files that each one names. */
record Recovery(RunDirectory directory, Listener listener, Function<Job, Engine> engine) {
  /** Fewer files than this are checked sooner by the driver's threads than by a pipeline. */
  private static final int FILES_WORTH_A_PIPELINE = 400;

  /**
   * The newest commit whose files are all whole, among the last two; else the newest whose state
   * and weights are, without what can be derived from them again. Later commits are forgotten.
   */
  Commit newestSound() {
    List<Integer> serials = directory.commits();
    Set<String> faults = new LinkedHashSet<>();
    for (boolean strict : new boolean[] {true, false}) {
      for (int serial : strict ? serials.subList(0, Math.min(2, serials.size())) : serials) {
        try {
          Commit commit = directory.read(serial);
          verify(commit, strict);
          if (!strict) {
            Generations generations = Generations.of(commit);
            commit.setGenerations(generations.withWeights(generations.weights()).stored());
            commit.setInspected(false);
            commit.setEnding(null);
          }
          if (!faults.isEmpty()) {
            listener.note(
                String.join("; ", faults)
                    + ". Falling back to the commit after pass "
                    + commit.getJournal().size()
                    + ".");
          }
          directory.rollBackTo(serial);
          return withoutDamagedResults(commit);
        } catch (DamagedFileException e) {
          faults.add(String.valueOf(e.getMessage()));
        }
      }
    }
    throw new RunFailedException(
        String.join("; ", faults)
            + ". No commit is whole: restore these files from a copy, or start again in a new folder");
  }

  private void verify(Commit commit, boolean derivedToo) {
    CommitFiles files = new CommitFiles(directory, commit);
    List<CommitFiles.Group> groups = new ArrayList<>(files.essential());
    if (derivedToo) {
      groups.addAll(files.derived());
    }
    verify(commit, groups);
  }

  /** What the catalogue is written from costs one pass to make again. */
  private Commit withoutDamagedResults(Commit commit) {
    try {
      verify(commit, new CommitFiles(directory, commit).results());
    } catch (DamagedFileException e) {
      listener.note(e.getMessage() + ". The results will be made again.");
      commit.setInspected(false);
      commit.setEnding(null);
    }
    return commit;
  }

  private void verify(Commit commit, List<CommitFiles.Group> groups) {
    Job job = Commits.job(directory, commit);
    FileCheck check =
        FileCheck.of(
            job,
            groups.stream()
                .map(
                    group ->
                        new FileCheck.Files(
                            (group.ofSample() ? job.store().ofSample() : job.store())
                                .series(group.kind(), group.generation()),
                            group.count()))
                .toList());
    if (groups.stream().mapToLong(CommitFiles.Group::count).sum() >= FILES_WORTH_A_PIPELINE) {
      try {
        engine.apply(job).run(check);
        return;
      } catch (DamagedFileException e) {
        // Commits are about to be given up, and a worker with a bad mount must not decide that.
      }
    }
    Threads.forEach(check.job().shards(), check::sweep);
  }
}
