package org.sphaera.driver.solve;

import static org.sphaera.store.run.Generations.NONE;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.sphaera.driver.output.Results;
import org.sphaera.driver.session.Commits;
import org.sphaera.driver.session.Journal;
import org.sphaera.driver.session.Session;
import org.sphaera.driver.session.SolutionFrame;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.calibration.EffectMatrix;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.pipeline.sample.Secondaries;
import org.sphaera.pipeline.task.SourceCovariances;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.scheme.Outcome;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.weights.PrimarySelection;

/** What follows the last pass: the statistics of the residuals, the errors, and the last commit. */
record Conclusion(Session session) {
  /**
   * A global's error is then good to a few parts in a thousand, far beyond the digits it is read
   * to.
   */
  private static final double VARIANCE_PRECISION = 5e-3;

  /**
   * Every sound step lowers Q, so a solution that ends this far above its least has gone astray.
   */
  private static final double DIVERGED_Q = 10;

  /** Commits the outcome. The stored vectors stay as they are, so that the run can go on. */
  void commit(Outcome outcome, PipelineKernel kernel) {
    long began = System.nanoTime();
    Commit commit = session.commit();
    Ending ending =
        new Ending(
            outcome.status().name(),
            outcome.reason(),
            NONE,
            List.of(),
            0,
            outcome.tolerance(),
            outcome.warnings(),
            List.of(),
            List.of());
    if (outcome.status() != Outcome.Status.FAILED && arrive(outcome, kernel, ending)) {

      Generations solution = kernel.generations;
      ending.setSolution(solution.state());
      commit.getGenerations().setNormals(solution.normals());
      findEffectErrors(outcome, kernel, ending);
      // Last, because the attitude's covariance crowds all else out of the workers' caches.
      if (commit.getSample() != null) {
        solveSecondaries(kernel);
      } else if (Commits.attitudeInErrors(commit)) {
        session.sweep(
            "Adding the attitude to the errors",
            Kind.SOURCE_COVARIANCE,
            solution.state(),
            new SourceCovariances(session.job(), solution));
      }
      if (commit.getOrigin().getWeightedFrame()) {
        setFrame(solution, ending);
      }
    }
    commit.setSerial(kernel.serial + 1);
    commit.setEnding(ending);
    commit.setSolveSeconds(commit.getSolveSeconds() + (System.nanoTime() - began) / 1e9);
    Results.discard(session.directory);
    session.commit(commit);
  }

  /** Leaves the session with all sources. */
  private void solveSecondaries(PipelineKernel kernel) {
    Scenario scenario = session.scenario();
    Generations solution = kernel.generations;
    TrialPoint point =
        new TrialPoint(
            session.beginWhole(scenario),
            solution,
            solution.state(),
            Step.START,
            new double[FrameRotator.SIZE],
            true,
            TrialPoint.SOLUTION);
    boolean robust =
        solution.weights() != NONE && (scenario.robust() || !scenario.hasPriorCatalogue());
    session.sweep(
        "Solving the secondary sources",
        Kind.SOURCE_STATE,
        solution.state(),
        new Secondaries(
            point,
            new PrimarySelection(kernel.selection.limit(), kernel.selection.level().decided()),
            robust));
  }

  private void setFrame(Generations solution, Ending ending) {
    Workspace workspace = session.job().workspace();
    SolutionFrame frame =
        new SolutionFrame(workspace, solution, session.commit().getOrigin().getHasTruth());
    ending.setRotation(Journal.list(frame.rotation()));
    if (workspace.problem().priors().holdAttitude() && Commits.attitudeInErrors(session.commit())) {
      // Within its prior the attitude can carry a whole sample along, which no source's share
      // shows.
      ending.setSharedCovariance(
          Journal.list(
              frame.beyond(
                  shard ->
                      workspace.store().read(Kind.SOURCE_COVARIANCE, solution.state(), shard))));
    }
  }

  /**
   * Judges the residuals unless the last pass did. False if they show that the run has diverged.
   */
  private boolean arrive(Outcome outcome, PipelineKernel kernel, Ending ending) {
    Commit commit = session.commit();
    if (commit.getInspected() && kernel.generations.normals() != NONE) {
      return true;
    }
    kernel.stepAside();
    double q = kernel.pass(Step.arrive(outcome.pendingAlpha()), Effort.CLOSING).q();
    double least = Journal.leastQ(commit);
    if (q <= DIVERGED_Q * least) {
      return true;
    }
    ending.setStatus(Outcome.Status.FAILED.name());
    ending.setReason(
        String.format(
            Locale.ROOT,
            "the iteration has diverged: Q ends at %.2g, and was once %.2g; look for effects or knots that the measurements cannot determine",
            q,
            least));
    return false;
  }

  /**
   * The globals' errors take one more solve; any other parameter gets that of the effects' own
   * matrix.
   */
  private void findEffectErrors(Outcome outcome, PipelineKernel kernel, Ending ending) {
    Workspace workspace = session.job().workspace();
    Effects effects = workspace.problem().effects();
    EffectMatrix matrix = workspace.effectBlock(kernel.generations.normals()).matrix();
    double[] errors =
        Arrays.stream(matrix.variances())
            .map(variance -> variance > 0 ? Math.sqrt(variance) : Double.NaN)
            .toArray();
    int[] globals =
        effects.globals().stream().mapToInt(i -> i).filter(matrix::determined).toArray();
    Arrays.stream(globals).forEach(i -> errors[i] = Double.NaN);
    if (globals.length > 0 && outcome.status() == Outcome.Status.CONVERGED) {
      session.audience.note("Solving for the errors of the globals.");

      CovarianceSolver solver = new CovarianceSolver(session, kernel.generations, kernel.serial);
      double[][] covariance = solver.solve(Functionals.ofEffects(globals), VARIANCE_PRECISION);
      for (int j = 0; j < globals.length; j++) {
        errors[globals[j]] = Math.sqrt(covariance[j][j]);
      }
      kernel.serial += solver.passes();
      ending.setErrorPasses(solver.passes());
    }
    ending.setEffectErrors(Journal.list(errors));
  }
}
