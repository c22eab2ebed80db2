package org.sphaera.solve;

import static org.sphaera.store.run.Generations.NONE;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Small;
import org.sphaera.effects.Effects;
import org.sphaera.export.Results;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.pipeline.errors.EffectErrors;
import org.sphaera.pipeline.errors.FullErrors;
import org.sphaera.pipeline.errors.Lanes;
import org.sphaera.pipeline.errors.OwnPart;
import org.sphaera.pipeline.errors.SharedPart;
import org.sphaera.pipeline.errors.SolutionFrame;
import org.sphaera.pipeline.sample.Secondaries;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.run.Journal;
import org.sphaera.run.Session;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.scheme.Outcome;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;
import org.sphaera.store.avro.Origin;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.weights.PrimarySelection;

/** What follows the last pass: the statistics of the residuals, the errors, and the last commit. */
record Conclusion(Session session) {
  /**
   * Up to this contrast of its weights, the cells leave a sky's errors within 2% without any draw.
   */
  private static final double MILD = 4;

  /**
   * Up to so many measurements the draws take seconds, and there are enough of them. Beyond, they
   * would outlast the solution.
   */
  private static final long SMALL = 4_000_000;

  private static final int FEW_DRAWS = 4;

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
            List.of(),
            session.scenario().get(Keys.ATTITUDE_IN_ERRORS),
            List.of(),
            List.of(),
            null);
    if (outcome.status() != Outcome.Status.FAILED && arrive(outcome, kernel, ending)) {

      Generations solution = kernel.generations;
      ending.setSolution(solution.state());
      commit.getGenerations().setNormals(solution.normals());
      commit.getGenerations().setEffects(solution.effects());
      findErrors(kernel, ending);
    }
    commit.setSerial(kernel.serial + 1);
    commit.setEnding(ending);
    commit.setSolveSeconds(commit.getSolveSeconds() + (System.nanoTime() - began) / 1e9);
    Results.discard(session.directory);
    session.commit(commit);
  }

  /** Leaves the session with all sources. */
  private void solveSecondaries(PipelineKernel kernel, @Nullable OwnPart errors) {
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
            robust,
            errors == null ? null : errors.of(session.job())));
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
   * Also solves any secondary sources and sets the frame, which lie between the parts of the
   * errors.
   */
  private void findErrors(PipelineKernel kernel, Ending ending) {
    Commit commit = session.commit();
    Generations solution = kernel.generations;
    OwnPart own = null;
    boolean full = ending.getFullErrors();
    if (full || session.job().problem().effects().size() > 0) {
      CovarianceSolver solver = new CovarianceSolver(session, solution, kernel.serial, false);
      Lanes lanes = solver.lanes(draws(solver.solution(), full));
      kernel.serial += solver.passes();
      ending.setErrorPasses(solver.passes() - 1);
      ending.setEffectErrors(
          Journal.list(EffectErrors.of(session.job(), solver.solution(), lanes)));
      own =
          full
              ? new OwnPart(session.job(), solver.solution(), lanes, inherited(commit.getOrigin()))
              : null;
    }
    // Last, because the attitude's covariance crowds all else out of the workers' caches.
    if (commit.getSample() != null) {
      solveSecondaries(kernel, own);
    } else if (own != null) {
      session.sweep("Adding the attitude to the errors", OwnPart.RESULT, Kind.DATA, own);
    }
    SolutionFrame frame = SolutionFrame.of(session, solution, commit.getOrigin().getHasTruth());
    session.knowFrame(frame);
    ending.setRotation(Journal.list(frame.rotation()));
    if (own != null) {
      FullErrors.Result result =
          session.run(
              "Adding what the sources share",
              Kind.SOURCE_COVARIANCE,
              solution.state(),
              new FullErrors(
                      new SharedPart(
                          own.of(session.job()),
                          solution,
                          frame.turns() ? frame.fit.copy() : null,
                          frame.ofTargets()))
                  ::run);
      ending.setModes(Journal.list(result.modes()));
      ending.setModesFromOutside(Journal.list(result.outside()));
      ending.setErrorsKnownTo(result.knownTo());
    }
  }

  /** The coarse level knows neither the cells of an effect, nor what happens within its own. */
  private int draws(Generations solution, boolean ofSources) {
    Problem problem = session.job().problem();
    Effects effects = problem.effects();
    SkyCells cells = session.job().workspace().cells(solution.normals());
    boolean small =
        session.commit().getJournal().stream()
            .allMatch(entry -> entry.getResult().getObservations() <= SMALL);
    List<Effects.Member> withCells =
        IntStream.range(0, effects.members().size())
            .filter(effects::hasCells)
            .mapToObj(effects.members()::get)
            .toList();
    if (withCells.stream().anyMatch(Effects.Member::own)
        || (ofSources && cells.contrast() > MILD)) {
      return small ? FullErrors.ENOUGH_DRAWS : FEW_DRAWS;
    }
    // The built-in calibration's many cells are alike, so one draw shows what the attitude adds to
    // them.
    return withCells.isEmpty() ? 0 : small ? FullErrors.ENOUGH_DRAWS : 1;
  }

  /** A root of the covariance of what the prior catalogue's sources share, if that is known. */
  private static DMatrixRMaj inherited(Origin origin) {
    DMatrixRMaj modes = Small.square(Journal.array(origin.getPriorModes()));
    return modes.numRows == 0
        ? new DMatrixRMaj(CommonModes.SIZE, 0)
        : Small.times(modes, Cholesky.of(modes).inverseRoot());
  }
}
