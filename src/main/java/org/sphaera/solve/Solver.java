package org.sphaera.solve;

import static org.sphaera.store.run.Generations.NONE;

import java.util.List;
import java.util.Set;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.export.Results;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.pipeline.Simulation;
import org.sphaera.run.Determinacy;
import org.sphaera.run.Footprint;
import org.sphaera.run.Journal;
import org.sphaera.run.Sampler;
import org.sphaera.run.SecondLevelChoice;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Goal;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.scheme.Outcome;
import org.sphaera.scheme.Schemes;
import org.sphaera.scheme.Settings;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.avro.OriginKind;
import org.sphaera.store.run.Generations;

/**
 * Solves an open run from its last commit.
 *
 * <p>A scheme is brought back to where it stood by replaying the journal. It starts afresh, from
 * the solution as it stands, when the settings have changed or the journal cannot be replayed.
 */
public final class Solver {

  private final Session session;

  public Solver(Session session) {
    this.session = session;
  }

  public void solve(Scenario scenario) {
    List<Key<?>> fixed =
        session.scenario().differences(scenario).stream()
            .filter(key -> key.role() == Key.Role.MODEL)
            .toList();
    if (!fixed.isEmpty()) {
      throw new BadInputException(
          "%s cannot change within a run; use 'reprocess' to solve these observations under another model, or simulate into a new folder"
              .formatted(Key.names(fixed)));
    }
    boolean begun =
        !session.commit().getJournal().isEmpty() || session.commit().getSample() != null;
    if (begun && session.scenario().differences(scenario).contains(SampleKeys.MAX_PRIMARIES)) {
      throw new BadInputException(
          "solver.max_primaries cannot change once a run has chosen its primaries; give it to 'reprocess', or to a new run");
    }
    StoredRun.open(session.directory.root()).requirePlugins();
    Results.requireRoom(session.directory, session.commit().getOrigin().getHasTruth());
    try {
      Origin origin = session.commit().getOrigin();
      if (!begun) {
        Determinacy.checkStored(
            session.job(),
            scenario,
            origin.getSources(),
            origin.getAlongScan() + origin.getAcrossScan());
        new Footprint(
                scenario,
                session.job().span(),
                origin.getSources(),
                (double) (origin.getAlongScan() + origin.getAcrossScan()))
            .checkSolving(session.directory.root(), !session.engine().hasRemoteWorkers());
        drawSample(scenario);
      }
      if (session.commit().getJournal().isEmpty()) {
        Sampler.advice(session.job().problem(), session.commit()).ifPresent(session.listener::note);
      }
      attempt(scenario);
    } catch (DamagedFileException first) {
      session.listener.note(first.getMessage() + ". Trying to recover.");
      try {
        session.open();
        if (session.commit().getOrigin().getKind() == OriginKind.SIMULATED) {
          new Simulation(session.beginWhole(session.scenario())).run(session.engine());
          session.turnTo(session.commit().getSample());
        }
        attempt(scenario);
      } catch (DamagedFileException e) {
        throw new RunFailedException(
            e.getMessage() + "; restore it from a copy, or make the run again in a new folder", e);
      }
    }
  }

  /** For a run that was made without the key. */
  private void drawSample(Scenario scenario) {
    long began = System.nanoTime();
    Commit commit = session.commit();
    Generations start = Generations.of(commit);
    commit.setSample(new Sampler(session, scenario, commit.getOrigin()).draw(start, Set.of()));
    if (commit.getSample() != null) {
      commit.setGenerations(start.withWeights(start.weights()).stored());
      commit.setScenario(
          ScenarioFiles.toToml(
              session
                  .scenario()
                  .with(SampleKeys.MAX_PRIMARIES, scenario.get(SampleKeys.MAX_PRIMARIES))));
      commit.setSerial(commit.getSerial() + 1);
      commit.setSolveSeconds((System.nanoTime() - began) / 1e9);
      session.commit(commit);
    }
  }

  private void attempt(Scenario scenario) {
    Commit commit = session.commit();
    List<Key<?>> changed = session.scenario().differences(scenario);
    if (!changed.stream().allMatch(key -> key.role() == Key.Role.ENDING)) {
      restartScheme();
      // Another kernel or other weights have another spectrum.
      commit.setLegEigenvalue(Double.NaN);
    } else if (changed.contains(Keys.ATTITUDE_IN_ERRORS)) {
      // The journal replays to the same end, whose results are then made again.
      commit.setEnding(null);
    } else if (convergedTo(scenario)) {
      return;
    }
    if (scenario.get(Keys.WEIGHTING) == Keys.Weighting.FORMAL
        && (!scenario.hasPriorCatalogue() || changed.contains(Keys.WEIGHTING))
        && commit.getGenerations().getWeights() != NONE) {
      commit.setGenerations(Generations.of(commit).withWeights(NONE).stored());
    }
    if (changed.contains(AttitudeKeys.PRIOR_MAS)) {
      // The prior is part of the normal matrix, and of the model that the workers hold.
      scenario.checkConsistent();
      Generations generations = Generations.of(commit);
      commit.setGenerations(generations.withWeights(generations.weights()).stored());
      session.beginWhole(scenario);
      session.turnTo(commit.getSample());
    }
    if (commit.getSample() != null && !changed.isEmpty()) {
      commit.getSample().setSolved(false);
    }
    SecondLevelChoice secondLevel = new SecondLevelChoice(session);
    Generations stored = Generations.of(commit);
    SkyCells cells = secondLevel.cells(scenario, stored);
    if (stored.normals() != NONE && !secondLevel.serves(stored, cells)) {
      commit.setGenerations(stored.withWeights(stored.weights()).stored());
      commit.setEnding(null);
      restartScheme();
      commit.setLegEigenvalue(Double.NaN);
    }
    commit.setScenario(ScenarioFiles.toToml(scenario));
    session.directory.writeText(Session.SCENARIO_FILE, commit.getScenario());
    PipelineKernel passes = new PipelineKernel(session, scenario, cells);
    Outcome outcome = iterate(scenario, passes);

    if (commit.getEnding() == null || !commit.getEnding().getReason().equals(outcome.reason())) {
      new Conclusion(session).commit(outcome, passes);
    }
  }

  private boolean convergedTo(Scenario scenario) {
    Ending ending = session.commit().getEnding();
    return ending != null
        && ending.getStatus().equals(Outcome.Status.CONVERGED.name())
        && Goal.of(session.scenario()).implies(Goal.of(scenario));
  }

  private Outcome iterate(Scenario scenario, PipelineKernel passes) {
    while (true) {
      ReplayingKernel journal = new ReplayingKernel(session, passes);
      try {
        Outcome outcome = Schemes.solve(journal, settings(scenario));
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

  private Settings settings(Scenario scenario) {
    Commit commit = session.commit();
    boolean cold =
        commit.getLegStart() == 0 && commit.getOrigin().getKind() != OriginKind.REPROCESSED;
    return Settings.of(
        scenario,
        session.job().problem().effects().size() > 0,
        new Settings.Past(
            commit.getLegStart(),
            commit.getLegEigenvalue(),
            cold,
            commit.getSample() != null && commit.getSample().getSolved()));
  }
}
