package org.sphaera.driver.solve;

import static org.sphaera.store.Generations.NONE;

import java.util.List;
import org.sphaera.driver.output.Results;
import org.sphaera.driver.session.Journal;
import org.sphaera.driver.session.Session;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.pipeline.SourceCovariances;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Keys.KernelType;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Kernel.Effort;
import org.sphaera.scheme.Outcome;
import org.sphaera.scheme.Schemes;
import org.sphaera.scheme.Settings;
import org.sphaera.store.Generations;
import org.sphaera.store.Kind;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;

/** What follows the last pass: the statistics of the residuals, the errors, and the last commit. */
record Conclusion(Session session) {
  /** The push on a global, in its own block's errors: far above what the tolerance left. */
  private static final double PERTURBATION = 1000;

  /** Commits the outcome. The stored vectors stay as they are, so that the run can go on. */
  void commit(Outcome outcome, PipelineKernel passes) {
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
        double rise = Schemes.marginalVariance(perturbed, Settings.of(plain, true, 0, Double.NaN));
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
