package org.sphaera.driver;

import static org.sphaera.store.Generations.NONE;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sphaera.error.RunFailedException;
import org.sphaera.kernel.Border;
import org.sphaera.pipeline.Workspace;
import org.sphaera.scenario.Keys;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Generations;
import org.sphaera.store.Kind;
import org.sphaera.store.RunDirectory;
import org.sphaera.store.SealedFiles;
import org.sphaera.store.avro.Commit;

/** Finds the commit to go on from, by the checksums of the files that each one names. */
record Recovery(RunDirectory directory, Listener listener) {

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
            Generations generations = Commits.generations(commit);
            commit.setGenerations(Commits.stored(generations.withWeights(generations.weights())));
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
    Workspace workspace = Commits.reader(directory, commit);
    Generations generations = Commits.generations(commit);
    int shards = commit.getOrigin().getShards();
    int chunks = workspace.chunks().count();
    verifyState(generations.state(), shards, chunks);
    verify(Kind.WEIGHTS, generations.weights(), shards);
    verify(Kind.ATTITUDE_NOISE, generations.weights(), workspace.noiseBins().groups());
    if (derivedToo) {
      verify(Kind.SOURCE_FACTORS, generations.normals(), shards);
      verify(Kind.ATTITUDE_NORMALS, generations.normals(), chunks);
      verify(Kind.EFFECT_NORMALS, generations.normals(), 1);
      if (Border.columns(workspace.effects()) > 0) {
        verify(Kind.BORDER_MODES, generations.normals(), chunks);
        verify(Kind.BORDER_CORNER, generations.normals(), 1);
      }
      verify(Kind.TRANSITS, generations.transits(), shards);
      verify(Kind.SOURCE_ANCHOR, generations.anchor(), shards);
      verify(Kind.ATTITUDE_ANCHOR, generations.anchor(), chunks);
      verify(Kind.ATTITUDE_RESIDUAL, generations.anchor(), chunks);
      verify(Kind.EFFECT_ANCHOR, generations.anchor(), 1);
      verify(Kind.EFFECT_RESIDUAL, generations.anchor(), 1);
    }
  }

  /** What the catalogue is written from costs one pass to make again. */
  private Commit withoutDamagedResults(Commit commit) {
    int shards = commit.getOrigin().getShards();
    try {
      verify(
          Kind.INSPECTION,
          commit.getInspected() ? commit.getGenerations().getState() : NONE,
          shards);
      int solution = commit.getEnding() == null ? NONE : commit.getEnding().getSolution();
      verify(Kind.INSPECTION, solution, shards);
      if (Commits.scenario(commit).get(Keys.ATTITUDE_IN_ERRORS)) {
        verify(Kind.SOURCE_COVARIANCE, solution, shards);
      }
      verifyState(solution, shards, Commits.reader(directory, commit).chunks().count());
    } catch (DamagedFileException e) {
      listener.note(e.getMessage() + ". The results will be made again.");
      commit.setInspected(false);
      commit.setEnding(null);
    }
    return commit;
  }

  private void verifyState(int generation, int shards, int chunks) {
    verify(Kind.SOURCE_STATE, generation, shards);
    verify(Kind.ATTITUDE_STATE, generation, chunks);
    verify(Kind.EFFECT_STATE, generation, 1);
  }

  private void verify(Kind<?> kind, int generation, int count) {
    for (int index = 0; generation != NONE && index < count; index++) {
      SealedFiles.verify(directory.store().path(kind, generation, index));
    }
  }
}
