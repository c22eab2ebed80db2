package org.sphaera.solve;

import static org.sphaera.store.run.Generations.NONE;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sphaera.export.Results;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.run.Journal;
import org.sphaera.run.Session;
import org.sphaera.scheme.Iteration;
import org.sphaera.scheme.Kernel;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.weights.WeightChange;

/**
 * The kernel with a memory. It answers a scheme from the commit's journal for as long as that
 * lasts, which brings the scheme back to exactly where it was; then it runs and commits passes.
 */
final class ReplayingKernel implements Kernel {
  /** The passes that keep their parallaxes; beyond these, every hundredth. */
  private static final Set<Integer> SNAPSHOTS =
      Set.of(1, 3, 5, 8, 11, 15, 20, 25, 30, 40, 50, 65, 80, 125, 150);

  /** The scheme asked for something other than the journal has, or than the files allow. */
  static final class Mismatch extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final Session session;
  private final PipelineKernel passes;
  private final List<JournalEntry> entries;
  private int next;
  private long lastCommitted = System.nanoTime();
  private @Nullable WeightChange weightChange;
  private @Nullable JournalEntry pending;

  ReplayingKernel(Session session, PipelineKernel passes) {
    this.session = session;
    this.passes = passes;
    entries = session.commit().getJournal();
    next = session.commit().getLegStart();
  }

  /** Whether entries remain that the scheme has not asked for. */
  boolean replaying() {
    return next < entries.size();
  }

  @Override
  public WeightChange updateWeights(Step step, boolean near) {
    if (replaying()) {
      require(entries.get(next).getWeightUpdate() != null);
      weightChange = Journal.weightChange(entries.get(next));
    } else {
      weightChange = passes.updateWeights(step, near);
    }
    return weightChange;
  }

  @Override
  public PassResult pass(Step step, Effort effort) {
    if (replaying()) {
      JournalEntry entry = entries.get(next);
      require(
          entry.getStep().equals(Journal.stored(step))
              && entry.getEffort().equals(effort.name())
              && (entry.getWeightUpdate() == null) == (weightChange == null));
      return Journal.result(entry);
    }
    require(!effort.cheap() || passes.hasBasePoint());
    passes.snapshot = keepsSnapshot(step);
    PassResult result = passes.pass(step, effort);
    pending = new JournalEntry();
    pending.setStep(Journal.stored(step));
    pending.setEffort(effort.name());
    pending.setSnapshot(passes.snapshot ? passes.serial : NONE);
    pending.setWeightUpdate(Journal.stored(weightChange));
    pending.setResult(Journal.stored(result));
    return result;
  }

  @Override
  public void record(Iteration iteration) {
    weightChange = null;
    if (!replaying()) {
      JournalEntry entry = Objects.requireNonNull(pending);
      long now = System.nanoTime();
      entry.setSeconds((now - lastCommitted) / 1e9);
      entry.setIteration(Journal.stored(iteration));
      lastCommitted = now;
      entries.add(entry);
      Commit commit = session.commit();
      commit.setSerial(passes.serial);
      commit.setGenerations(passes.generations.stored());
      commit.setTypicalExcess(passes.selection.level().typicalExcess());
      commit.setExcessFalling(passes.selection.level().falling());
      commit.setProvisional(passes.selection.level().provisional());
      commit.setInspected(passes.inspected);
      commit.setSolveSeconds(commit.getSolveSeconds() + entry.getSeconds());
      commit.setEnding(null);
      Results.discard(session.directory);
      session.commit(commit);
      session.listener.iteration(iteration, entry.getSeconds());
    }
    next++;
  }

  /** A pass that tries a step stores the solution of the pass before, unless that one has. */
  private boolean keepsSnapshot(Step step) {
    boolean tries = step.trial() != 0;
    int pass = tries ? next : next + 1;
    return (SNAPSHOTS.contains(pass) || pass % 100 == 0)
        && !(tries && Double.isNaN(entries.get(next - 1).getIteration().getAlpha()));
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new Mismatch();
    }
  }
}
