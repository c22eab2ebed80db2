package org.sphaera.driver.solve;

import static org.sphaera.store.Generations.NONE;

import java.util.List;
import java.util.function.DoubleFunction;
import org.sphaera.driver.output.Results;
import org.sphaera.driver.output.Summariser;
import org.sphaera.driver.session.Journal;
import org.sphaera.driver.session.KeyRoles;
import org.sphaera.driver.session.Session;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.effects.Effects;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.pipeline.Simulation;
import org.sphaera.pipeline.SourceCovariances;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Keys.KernelType;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.scheme.Outcome;
import org.sphaera.scheme.Schemes;
import org.sphaera.scheme.Settings;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.Generations;
import org.sphaera.store.Kind;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.weights.PrimarySelection;

/**
 * Solves an open run from its last commit, and writes the results.
 *
 * <p>The passes made under one set of settings are a <em>leg</em>. A new leg begins, from the
 * solution as it stands, when the settings change or the journal cannot be replayed.
 */
public final class Solver {
  /** The push on a global, in its own block's errors: far above what the tolerance left. */
  private static final double PERTURBATION = 1000;

  private final Session session;

  public Solver(Session session) {
    this.session = session;
  }

  public void solve(Scenario scenario) {
    List<Key<?>> fixed =
        session.scenario().differences(scenario).stream()
            .filter(key -> !KeyRoles.isSolverKey(key))
            .toList();
    if (!fixed.isEmpty()) {
      throw new BadInputException(
          "%s cannot change within a run; use 'reprocess' to solve these observations under another model, or simulate into a new folder"
              .formatted(KeyRoles.names(fixed)));
    }
    try {
      attempt(scenario);
    } catch (DamagedFileException first) {
      session.listener.note(first.getMessage() + ". Trying to recover.");
      try {
        session.open();
        if (session.commit().getOrigin().getKind() == OriginKind.SIMULATED) {
          new Simulation(session.job()).run(session.engine());
        }
        attempt(scenario);
      } catch (DamagedFileException e) {
        throw new RunFailedException(
            e.getMessage() + "; restore it from a copy, or make the run again in a new folder", e);
      }
    }
  }

  private void attempt(Scenario scenario) {
    Commit commit = session.commit();
    List<Key<?>> changed = session.scenario().differences(scenario);
    if (!changed.stream().allMatch(KeyRoles::leavesIterationAlone)) {
      restartScheme();
      // Another kernel or other weights have another spectrum.
      commit.setLegEigenvalue(Double.NaN);
    } else if (changed.contains(Keys.ATTITUDE_IN_ERRORS)) {
      // The journal replays to the same end, whose results are then made again.
      commit.setEnding(null);
    } else if (convergedTo(scenario.get(Keys.TOLERANCE))) {
      Results.write(StoredRun.open(session.directory.root()));
      return;
    }
    if (scenario.get(Keys.WEIGHTING) == Keys.Weighting.FORMAL
        && commit.getGenerations().getWeights() != NONE) {
      commit.setGenerations(Generations.of(commit).withWeights(NONE).stored());
    }
    commit.setScenario(ScenarioFiles.toToml(scenario));
    session.directory.writeText(Session.SCENARIO_FILE, commit.getScenario());
    PipelineKernel passes = passes(scenario);
    Outcome outcome = iterate(scenario, passes);
    if (session.job().inMemory()) {
      return;
    }
    if (commit.getEnding() == null || !commit.getEnding().getReason().equals(outcome.reason())) {
      end(outcome, passes);
    }
    StoredRun run = StoredRun.open(session.directory.root());
    Results.write(run);
    if (outcome.status() == Outcome.Status.FAILED) {
      throw new RunFailedException(new Summariser(run).summarise().reason());
    }
  }

  private boolean convergedTo(double tolerance) {
    Ending ending = session.commit().getEnding();
    return ending != null
        && ending.getStatus().equals(Outcome.Status.CONVERGED.name())
        && session.scenario().get(Keys.TOLERANCE) <= tolerance;
  }

  private Outcome iterate(Scenario scenario, PipelineKernel passes) {
    while (true) {
      ReplayingKernel journal = new ReplayingKernel(session, passes);
      try {
        Outcome outcome =
            Schemes.solve(
                journal,
                settings(
                    scenario, session.commit().getLegStart(), session.commit().getLegEigenvalue()));
        if (!journal.replaying()) {
          return outcome;
        }
        restartScheme();
      } catch (ReplayingKernel.Mismatch otherCourse) {
        restartScheme();
      }
    }
  }

  private void restartScheme() {
    Commit commit = session.commit();
    commit.setLegEigenvalue(Journal.eigenvalue(commit));
    commit.setLegStart(commit.getJournal().size());
  }

  private Settings settings(Scenario scenario, int passesBefore, double eigenvalue) {
    return Settings.of(
        scenario, session.job().workspace().effects().size() > 0, passesBefore, eigenvalue);
  }

  private PipelineKernel passes(Scenario scenario) {
    Commit commit = session.commit();
    List<JournalEntry> journal = commit.getJournal();
    DoubleFunction<double[]> frame =
        journal.isEmpty()
            ? alpha -> Journal.array(commit.getOrigin().getStartRotation())
            : Journal.result(journal.get(journal.size() - 1))::frameCorrection;
    PrimarySelection selection =
        new PrimarySelection(scenario.get(Keys.PRIMARY_EXCESS_NOISE), Journal.noiseLevel(commit));
    return new PipelineKernel(
        session,
        scenario.get(Keys.KERNEL),
        Generations.of(commit),
        commit.getSerial(),
        selection,
        frame,
        new double[0]);
  }

  /** Commits the outcome. The stored vectors stay as they are, so that the run can go on. */
  private void end(Outcome outcome, PipelineKernel passes) {
    long began = System.nanoTime();
    Commit commit = session.commit();
    Ending ending = new Ending(outcome.status().name(), outcome.reason(), NONE, List.of(), 0);
    int serial = passes.serial;
    if (outcome.status() != Outcome.Status.FAILED) {
      PipelineKernel closing = passes.branch(KernelType.GAUSS_SEIDEL, new double[0]);
      if (!commit.getInspected() || closing.generations.normals() == NONE) {
        closing.pass(Step.arrive(outcome.pendingAlpha()), Effort.CLOSING);
      }
      Generations solution = closing.generations;
      ending.setSolution(solution.state());
      commit.getGenerations().setNormals(solution.normals());
      findEffectErrors(outcome, closing, ending);
      // Last, because the attitude's covariance crowds all else out of the workers' caches.
      if (session.scenario().get(Keys.ATTITUDE_IN_ERRORS)) {
        findSourceErrors(solution);
      }
      serial = closing.serial;
    }
    commit.setSerial(serial + 1);
    commit.setEnding(ending);
    commit.setSolveSeconds(commit.getSolveSeconds() + (System.nanoTime() - began) / 1e9);
    Results.discard(session.directory);
    session.commit(commit);
  }

  private void findSourceErrors(Generations solution) {
    SourceCovariances errors = new SourceCovariances(session.job(), solution);
    session.run(
        "Adding the attitude to the errors",
        Kind.SOURCE_COVARIANCE,
        solution.state(),
        engine -> {
          engine.run(errors);
          return errors;
        });
  }

  /** A global's error takes one more solve; any other parameter gets that of its own block. */
  private void findEffectErrors(Outcome outcome, PipelineKernel solved, Ending ending) {
    Workspace workspace = session.job().workspace();
    Effects effects = workspace.effects();
    EffectBlock block = workspace.effectBlock(solved.generations.normals());
    Scenario plain = Scenario.DEFAULTS.with(Keys.SCHEME, Keys.Scheme.CG);
    double[] values = workspace.effectState(solved.generations.state()).x();
    double[] errors = new double[effects.size()];
    for (int i = 0; i < errors.length; i++) {
      errors[i] = block.variance(i) > 0 ? Math.sqrt(block.variance(i)) : Double.NaN;
      if (effects.parameter(i).global() && outcome.status() != Outcome.Status.CONVERGED) {
        errors[i] = Double.NaN;
      } else if (effects.parameter(i).global() && errors[i] > 0) {
        session.listener.note("Solving for the error of " + effects.parameter(i).name() + ".");
        double[] perturbation = new double[effects.size()];
        perturbation[i] = PERTURBATION / errors[i];
        PipelineKernel perturbed = solved.branch(KernelType.FAST, perturbation);
        double rise = Schemes.marginalVariance(perturbed, settings(plain, 0, Double.NaN));
        errors[i] =
            Math.abs(workspace.effectState(perturbed.generations.state()).x()[i] - values[i])
                / Math.sqrt(rise);
        ending.setErrorPasses(ending.getErrorPasses() + perturbed.serial - solved.serial);
        solved.skipTo(perturbed);
      }
    }
    ending.setEffectErrors(Journal.list(errors));
  }
}
