package org.sphaera.driver.solve;

import static org.sphaera.store.run.Generations.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sphaera.driver.session.Session;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.pipeline.KernelPass;
import org.sphaera.pipeline.task.PassPlan;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scheme.ConjugateGradients;
import org.sphaera.scheme.GeometricTail;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.work.Threads;

/**
 * The covariances of linear functions of the unknowns. For two functions c'x and d'x that is c'
 * inverse(N) d: one solve with d as the right-hand side, and no data.
 *
 * <p>Each function has a lane of vectors and a CG of its own, and they share their cheap passes. CG
 * raises each variance by alpha rho in a step, and never beyond the truth. Its error is the square
 * of that of x, so a rough solve serves.
 */
public final class CovarianceSolver {
  /** The right-hand sides that share a pass. Each holds a dozen vectors as long as the attitude. */
  private static final int TOGETHER = 8;

  /** A solve that has not ended by then has met a problem too ill conditioned to trust. */
  private static final int MAX_STEPS = 300;

  /**
   * The upper bound lets a step that gains as much as the last end a solve only if both are tiny.
   */
  private static final GeometricTail GAINS = new GeometricTail(1.0 / 3, 0.95);

  private final Session session;
  private final Generations solution;
  private final int firstGeneration;
  private int generation;

  /** A solver that writes scratch files under the generations after {@code serial}. */
  public CovarianceSolver(Session session, Generations solution, int serial) {
    this.session = session;
    this.solution = solution;
    firstGeneration = serial;
    generation = serial;
  }

  /** The passes made so far. */
  public int passes() {
    return generation - firstGeneration;
  }

  /**
   * The covariance matrix of the functions, in uas, uas/yr and the effects' units. The row of one
   * that did not converge is NaN.
   *
   * @param precision the share of a variance that may be left, as the last two steps foretell it
   */
  public double[][] solve(Functionals functions, double precision) {
    int count = functions.count();
    double[][] covariance = new double[count][count];
    Arrays.stream(covariance).forEach(row -> Arrays.fill(row, Double.NaN));
    int batches = (count + TOGETHER - 1) / TOGETHER;
    for (int batch = 0; batch < batches; batch++) {
      List<Lane> lanes = new ArrayList<>();
      for (int function = count * batch / batches;
          function < count * (batch + 1) / batches;
          function++) {
        lanes.add(new Lane(functions, function));
      }
      for (int steps = 0; !lanes.isEmpty() && steps < MAX_STEPS; steps++) {
        generation++;
        List<PassPlan> plans = lanes.stream().map(Lane::plan).toList();
        List<PassResult> results =
            session.run("Covariance pass", 1, () -> 0, new KernelPass(plans)::run);
        for (int i = lanes.size() - 1; i >= 0; i--) {
          if (lanes.get(i).advance(plans.get(i), results.get(i), precision)) {
            Lane ended = lanes.remove(i);
            covariance[ended.function] = ended.values(plans.get(i).point());
          }
        }
        if (steps > 1) {
          session.job().store().delete(Kind.LOAD, generation - 1);
        }
      }
    }
    return covariance;
  }

  /** One function's solve. */
  private final class Lane {
    final int function;
    private final Functionals functions;
    private final ConjugateGradients gradients = new ConjugateGradients(false);
    private Generations from = solution.withState(NONE).withBasePoint(NONE, false);
    private double alpha;
    private double variance;
    private double lastGain = Double.NaN;

    Lane(Functionals functions, int function) {
      this.functions = functions;
      this.function = function;
    }

    PassPlan plan() {
      Step step = from.state() == NONE ? Step.START : gradients.trialStep();
      return PassPlan.loaded(
          new TrialPoint(
              session.job(), from, generation, step, new double[FrameRotator.SIZE], true, function),
          functions);
    }

    /** Takes the result of a pass, and tells whether the solve has ended. */
    boolean advance(PassPlan plan, PassResult result, double precision) {
      boolean first = from.state() == NONE;
      from = plan.after();
      if (first) {
        gradients.start(result);
        variance = values(plan.point())[function];
        return false;
      }
      ConjugateGradients.Stride stride = gradients.advance(result);
      alpha = stride.alpha();
      double gain = alpha * stride.oldRho();
      variance += gain;
      double ahead = GAINS.after(lastGain, gain);
      lastGain = gain;
      return gain == 0 || ahead <= precision * variance;
    }

    /** Every function's value for this lane's x, which makes a row of their covariance matrix. */
    double[] values(TrialPoint point) {
      Workspace workspace = session.job().workspace();
      double[] effects = point.get(Kind.EFFECT_STATE, 0).trial(alpha);
      double[] values =
          Arrays.stream(functions.effect()).mapToDouble(i -> i < 0 ? 0 : effects[i]).toArray();
      Threads.map(
          functions.onSources() ? session.job().shards() : 0,
          shard ->
              functions.values(
                  workspace.get(Kind.LOAD, Kind.DATA, shard),
                  point.get(Kind.SOURCE_STATE, shard).trial(alpha)),
          part -> Sums.add(part, values));
      return values;
    }
  }
}
