package org.sphaera.driver.solve;

import static org.sphaera.store.Generations.NONE;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.sphaera.driver.session.Session;
import org.sphaera.kernel.PassResult;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.attitude.FrameRotator;
import org.sphaera.pipeline.KernelPass;
import org.sphaera.pipeline.WeightUpdate;
import org.sphaera.pipeline.task.PassPlan;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.scenario.Keys.KernelType;
import org.sphaera.scheme.Iteration;
import org.sphaera.scheme.Kernel;
import org.sphaera.store.Generations;
import org.sphaera.store.Kind;
import org.sphaera.weights.PrimarySelection;
import org.sphaera.weights.WeightChange;

/**
 * The kernel as pipelines: plans each pass, and follows the generations that it writes. It commits
 * nothing, so a {@link #branch} can try something on the side.
 */
final class PipelineKernel implements Kernel {
  Generations generations;

  /** The last generation written. */
  int serial;

  PrimarySelection selection;

  /** Whether the next pass keeps its parallaxes for the report. */
  boolean snapshot;

  /** Whether the last pass judged the residuals. */
  boolean inspected;

  private final Session session;
  private final KernelType type;
  private final double[] perturbation;
  private final int branchedAt;

  /** The rotation into the frame, given the step of alpha that is still to be taken. */
  private DoubleFunction<double[]> frameCorrection;

  PipelineKernel(
      Session session,
      KernelType type,
      Generations generations,
      int serial,
      PrimarySelection selection,
      DoubleFunction<double[]> frameCorrection,
      double[] perturbation) {
    this.session = session;
    this.type = type;
    this.generations = generations;
    this.serial = serial;
    this.selection = selection;
    this.frameCorrection = frameCorrection;
    this.perturbation = perturbation;
    branchedAt = serial;
  }

  /** A kernel that goes on from here with another kernel, and a perturbation on the effects. */
  PipelineKernel branch(KernelType other, double[] otherPerturbation) {
    return new PipelineKernel(
        session, other, generations, serial, selection, frameCorrection, otherPerturbation);
  }

  /**
   * Stays at this state, but writes after a branch that has ended, and keeps its cheap operator.
   */
  void skipTo(PipelineKernel branch) {
    serial = branch.serial;
    generations =
        new Generations(
            generations.state(),
            generations.weights(),
            generations.normals(),
            branch.generations.transits(),
            generations.basePoint());
  }

  @Override
  public PassResult pass(Step step, Effort effort) {
    Set<Extra> extras = EnumSet.noneOf(Extra.class);
    boolean renews =
        type == KernelType.FAST && (effort == Effort.RENEWAL || effort == Effort.CLOSING);
    inspected = effort == Effort.CLOSING && eliminated();
    include(extras, Extra.NORMALS, generations.normals() == NONE);
    include(extras, Extra.BASE_POINT, renews);
    include(extras, Extra.TRANSITS, renews && generations.transits() == NONE);
    include(extras, Extra.STATISTICS, inspected);
    include(extras, Extra.SNAPSHOT, snapshot);
    PassPlan plan = new PassPlan(point(step, effort), method(effort), extras, perturbation);
    PassResult result =
        session.run(
            "Kernel pass", Kind.SOURCE_STATE, serial + 1, engine -> KernelPass.run(engine, plan));
    if (perturbation.length > 0 && generations.state() > branchedAt) {
      // No commit will come by to prune these.
      for (Kind<?> kind : List.of(Kind.SOURCE_STATE, Kind.PASS_SUMS)) {
        session.directory.store().delete(kind, generations.state());
      }
    }
    serial++;
    generations = plan.after();
    frameCorrection = result::frameCorrection;
    return result;
  }

  @Override
  public WeightChange updateWeights(Step step) {
    WeightChange change =
        session.run(
            "Weight update",
            Kind.WEIGHTS,
            serial + 1,
            engine -> new WeightUpdate(point(step, Effort.EXACT), selection).run(engine));
    generations = generations.withWeights(serial + 1);
    selection =
        new PrimarySelection(selection.limit(), selection.level().next(change.typicalExcess()));
    return change;
  }

  @Override
  public void record(Iteration iteration) {}

  private TrialPoint point(Step step, Effort effort) {
    // Aberration makes the residuals feel the frame a little, which the cheap operator cannot.
    double[] rotation =
        effort == Effort.CHEAP || session.job().workspace().scenario().priorsFixFrame()
            ? new double[FrameRotator.SIZE]
            : frameCorrection.apply(step.alpha());
    return new TrialPoint(session.job(), generations, serial + 1, step, rotation, eliminated());
  }

  private boolean eliminated() {
    return type == KernelType.FAST || type == KernelType.GAUSS_SEIDEL;
  }

  private Method method(Effort effort) {
    return switch (type) {
      case FAST, GAUSS_SEIDEL -> effort == Effort.CHEAP ? Method.CHEAP : Method.GAUSS_SEIDEL;
      case SYMMETRIC_GAUSS_SEIDEL -> Method.SYMMETRIC_GAUSS_SEIDEL;
      case JACOBI -> Method.JACOBI;
    };
  }

  private static void include(Set<Extra> extras, Extra extra, boolean wanted) {
    if (wanted) {
      extras.add(extra);
    }
  }
}
