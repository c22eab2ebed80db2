package org.sphaera.solve;

import static org.sphaera.store.run.Generations.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.error.RunFailedException;
import org.sphaera.kernel.Functionals;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.pipeline.KernelPass;
import org.sphaera.pipeline.errors.Lanes;
import org.sphaera.pipeline.task.CoarseTask;
import org.sphaera.pipeline.task.PassPlan;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.SecondLevelChoice;
import org.sphaera.run.Session;
import org.sphaera.scheme.ConjugateGradients;
import org.sphaera.scheme.GeometricTail;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.work.Threads;

/**
 * Solves the normal equations for other right-hand sides than the data's. For two functions c'x and
 * d'x of the unknowns, the covariance is c' inverse(N) d: one solve with d as the right-hand side.
 *
 * <p>Each function or draw of noise has a lane of vectors and a CG of its own, and they share their
 * cheap passes. CG raises each variance by alpha rho in a step, and never beyond the truth. Its
 * error is the square of that of x, so a rough solve serves.
 */
public final class CovarianceSolver {
  /** The right-hand sides that share a pass. Each holds a dozen vectors as long as the attitude. */
  private static final int TOGETHER = 8;

  /** A solve that has not ended by then has met a problem too ill conditioned to trust. */
  private static final int MAX_STEPS = 300;

  /**
   * A draw's rho falls long before its smooth errors have grown to their size, so it gets a fixed
   * number of steps.
   */
  private static final int DRAW_STEPS = 8;

  /**
   * A global's error is then good to a part in a thousand, and its share in the others' to a few
   * per cent.
   */
  private static final double EFFECT_PRECISION = 2e-3;

  /** Another mode's error is not shown, and is a small part of those that are. */
  private static final double MODE_PRECISION = 0.05;

  /**
   * The upper bound lets a step that gains as much as the last end a solve only if both are tiny.
   */
  private static final GeometricTail GAINS = new GeometricTail(1.0 / 3, 0.95);

  private final Session session;
  private final Generations solution;
  private final Blocks ofFunctions;
  private final int firstGeneration;
  private int generation;

  /**
   * A solver that writes under the generations after {@code serial}. One exact pass gives it a
   * coarse level, if the solution has none or if the shards' {@code functions} are to be summed
   * with it.
   */
  public CovarianceSolver(Session session, Generations given, int serial, boolean functions) {
    this.session = session;
    firstGeneration = serial;
    generation = serial;
    SecondLevelChoice secondLevel = new SecondLevelChoice(session);
    SkyCells cells = secondLevel.chosenCells(given);
    if (!functions && secondLevel.serves(given, cells)) {
      solution = given;
      ofFunctions = Blocks.NONE;
      return;
    }
    PassPlan plan =
        new PassPlan(
            point(given, Step.START, ++generation, TrialPoint.SOLUTION),
            Method.GAUSS_SEIDEL,
            functions ? EnumSet.of(Extra.NORMALS, Extra.FUNCTIONS) : EnumSet.of(Extra.NORMALS),
            NormalOperator.of(session.job().problem(), given.delicate())
                .kept(given.weights() != NONE),
            functions ? cells.withColumns() : cells,
            NONE,
            Functionals.NONE);
    solution =
        plan.after(
            session
                .run(
                    "Summing the coarse level",
                    Kind.SOURCE_STATE,
                    generation,
                    new KernelPass(List.of(plan))::run)
                .get(0));
    ofFunctions = functions ? new CoarseTask(plan).sums() : Blocks.NONE;
  }

  /** The generations that it solves with. */
  public Generations solution() {
    return solution;
  }

  /** The sums for E, with those of the shards' functions. */
  public Blocks ofFunctions() {
    return ofFunctions;
  }

  /** The generations used so far, of which each pass has one. */
  public int passes() {
    return generation - firstGeneration;
  }

  /**
   * The covariance matrix of the functions, in uas, uas/yr and the effects' units.
   *
   * @param precision the share of a variance that may be left, as the last two steps foretell it
   */
  public double[][] solve(Functionals functions, double precision) {
    List<Lane> lanes =
        IntStream.range(0, functions.count())
            .mapToObj(lane -> new Lane(functions, lane, precision))
            .toList();
    run(lanes, false);
    return lanes.stream().map(lane -> lane.values).toArray(double[][]::new);
  }

  /** Solves for the effects' far-reaching functions, and for so many draws of noise. */
  public Lanes lanes(int draws) {
    Functionals functions =
        Functionals.ofEffects(session.job().workspace().effectBlock(solution).farReaching());
    int count = functions.count();
    List<Lane> lanes =
        IntStream.range(0, count + draws)
            .mapToObj(
                n ->
                    new Lane(
                        functions,
                        n < count ? n : PassPlan.DRAWS + n - count,
                        n < count && functions.effect()[n] < 0 ? MODE_PRECISION : EFFECT_PRECISION))
            .toList();
    run(lanes.subList(0, count), true);
    run(lanes.subList(count, lanes.size()), true);
    DMatrixRMaj mix = new DMatrixRMaj(lanes.size(), lanes.size());
    IntStream.range(count, lanes.size()).forEach(n -> mix.set(n, n, 1 / Math.sqrt(draws)));
    if (count > 0) {
      DMatrixRMaj values =
          new DMatrixRMaj(lanes.stream().map(lane -> lane.values).toArray(double[][]::new));
      Cholesky covariance = Cholesky.of(Small.part(values, 0, count, 0, count));
      Small.add(mix, 0, 0, 1, covariance.inverseRoot());
      for (int n = count; n < lanes.size(); n++) {
        Small.add(
            mix,
            0,
            n,
            -mix.get(n, n),
            DMatrixRMaj.wrap(count, 1, covariance.solve(lanes.get(n).values)));
      }
    }
    return new Lanes(lanes.stream().map(Lane::end).toList(), ++generation, count, mix);
  }

  /** With {@code keep}, the files of each lane's base point and end stay. */
  private void run(List<Lane> all, boolean keep) {
    int batches = (all.size() + TOGETHER - 1) / TOGETHER;
    for (int batch = 0; batch < batches; batch++) {
      List<Lane> lanes =
          new ArrayList<>(
              all.subList(all.size() * batch / batches, all.size() * (batch + 1) / batches));
      for (boolean spent = false; !lanes.isEmpty(); ) {
        generation++;
        List<PassPlan> plans = lanes.stream().map(Lane::plan).toList();
        List<PassResult> results =
            session.run("Solving for the errors", 1, () -> 0, new KernelPass(plans)::run);
        if (spent) {
          session.job().store().delete(Kind.LOAD, generation - 1);
        }
        spent = lanes.get(0).steps >= 0;
        for (int i = lanes.size() - 1; i >= 0; i--) {
          if (lanes.get(i).advance(plans.get(i), results.get(i))) {
            lanes.remove(i);
            spent &= !keep;
          }
        }
      }
    }
  }

  private TrialPoint point(Generations from, Step step, int written, int lane) {
    return new TrialPoint(
        session.job(), from, written, step, new double[FrameRotator.SIZE], true, lane);
  }

  /** One solve. */
  private final class Lane {
    /**
     * Every function's value at the end. For a function, that is its row of their covariance
     * matrix.
     */
    double[] values = new double[0];

    /** Counted from the base point, before which a draw has one pass more. */
    int steps;

    private final Functionals functions;
    private final int lane;
    private final double precision;
    private final ConjugateGradients gradients = new ConjugateGradients(false);
    private Generations from = solution.withState(NONE).withBasePoint(NONE, false);
    private double alpha;
    private double variance;
    private double lastGain = Double.NaN;

    Lane(Functionals functions, int lane, double precision) {
      this.functions = functions;
      this.lane = lane;
      this.precision = precision;
      steps = isDraw() ? -2 : -1;
    }

    boolean isDraw() {
      return lane >= PassPlan.DRAWS;
    }

    Lanes.End end() {
      return new Lanes.End(lane, from, alpha);
    }

    PassPlan plan() {
      return PassPlan.inLane(
          point(from, steps < 0 ? Step.START : gradients.trialStep(), generation, lane),
          steps < -1 ? Method.NOISE : Method.CHEAP,
          steps < 0,
          isDraw() ? Functionals.NONE : functions);
    }

    /** Takes the result of a pass, and tells whether the solve has ended. */
    boolean advance(PassPlan plan, PassResult result) {
      from = plan.after();
      if (++steps <= 0) {
        gradients.start(result);
        variance = isDraw() ? 0 : values(plan.point())[lane];
        return false;
      } else if (steps > MAX_STEPS) {
        throw new RunFailedException(
            "the errors did not converge in %d passes; look for effects that the measurements cannot determine"
                .formatted(MAX_STEPS));
      }
      ConjugateGradients.Stride stride = gradients.advance(result);
      alpha = stride.alpha();
      double gain = alpha * stride.oldRho();
      variance += gain;
      boolean ended =
          gain == 0
              || (isDraw()
                  ? steps == DRAW_STEPS
                  : GAINS.after(lastGain, gain) <= precision * variance);
      lastGain = gain;
      values = ended ? values(plan.point()) : values;
      return ended;
    }

    private double[] values(TrialPoint point) {
      Workspace workspace = session.job().workspace();
      if (!functions.onSources()) {
        double[] effects = point.get(Kind.EFFECT_STATE, 0).trial(alpha);
        return Arrays.stream(functions.effect())
            .mapToDouble(
                number -> Sums.dot(workspace.effectBlock(solution).function(number), effects))
            .toArray();
      }
      double[] sums = new double[functions.count()];
      Threads.map(
          session.job().shards(),
          shard ->
              functions.values(
                  workspace.get(Kind.LOAD, Kind.DATA, shard),
                  point.get(Kind.SOURCE_STATE, shard).trial(alpha)),
          part -> Sums.add(part, sums));
      return sums;
    }
  }
}
