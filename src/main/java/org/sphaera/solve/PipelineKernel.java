package org.sphaera.solve;

import static org.sphaera.store.run.Generations.NONE;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.sphaera.kernel.Functionals;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.operator.NormalOperator.Kept;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.pipeline.KernelPass;
import org.sphaera.pipeline.WeightUpdate;
import org.sphaera.pipeline.task.PassPlan;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.run.Journal;
import org.sphaera.run.SecondLevelChoice;
import org.sphaera.run.Session;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Keys.KernelType;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;
import org.sphaera.scheme.Kernel;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.weights.NoiseLevel;
import org.sphaera.weights.PrimarySelection;
import org.sphaera.weights.WeightChange;
import org.sphaera.weights.WeightSums;

/**
 * The kernel as pipelines: plans each pass, and follows the generations that it writes. It commits
 * nothing, so it can also make a pass on the side.
 */
final class PipelineKernel implements Kernel {
  /**
   * Under weights that changed by less than this, the effects' matrix of the old ones still serves
   * as a preconditioner.
   */
  private static final double ALIKE = 0.3;

  /**
   * The median chi-square against a prior catalogue, over the expected one, that is not the
   * sources' fault.
   */
  private static final double WIDESPREAD_CONFLICT = 2;

  Generations generations;

  /** The last generation written. */
  int serial;

  PrimarySelection selection;

  /** Whether the next pass keeps its parallaxes for the report. */
  boolean snapshot;

  /** Whether the last pass judged the residuals. */
  boolean inspected;

  private final Session session;
  private final Scenario scenario;
  private final Problem problem;
  private KernelType type;

  private final SkyCells cells;

  /** The effects' matrix from before a weight update that has just changed little; else none. */
  private int alike = NONE;

  /** The rotation into the frame, given the step of alpha that is still to be taken. */
  private DoubleFunction<double[]> frameCorrection;

  /** The kernel where a session's commit has left it. */
  PipelineKernel(Session session, Scenario scenario, SkyCells cells) {
    this.cells = cells;
    this.session = session;
    this.scenario = scenario;
    problem = session.job().problem();
    Commit commit = session.commit();
    List<JournalEntry> journal = commit.getJournal();
    type = scenario.get(Keys.KERNEL);
    generations = Generations.of(commit);
    serial = commit.getSerial();

    selection =
        new PrimarySelection(scenario.get(Keys.PRIMARY_EXCESS_NOISE), Journal.noiseLevel(commit));
    frameCorrection =
        journal.isEmpty()
            ? alpha -> Journal.array(commit.getOrigin().getStartRotation())
            : Journal.result(journal.get(journal.size() - 1))::frameCorrection;
  }

  /**
   * Readies a pass on the side. It uses Gauss-Seidel, whose residuals are those of the sources' own
   * fits, and leaves the normals as they are, so that the scheme can go on.
   */
  void stepAside() {
    type = KernelType.GAUSS_SEIDEL;
    snapshot = false;
  }

  /** Whether a cheap pass can be made from here. */
  boolean hasBasePoint() {
    return generations.basePoint() != NONE && hasOperator();
  }

  @Override
  public PassResult pass(Step step, Effort effort) {
    inspected = (effort == Effort.CLOSING || effort == Effort.LAST) && eliminated();
    PassPlan plan = plan(step, effort);
    PassResult result =
        session
            .run("Kernel pass", Kind.SOURCE_STATE, serial + 1, new KernelPass(List.of(plan))::run)
            .get(0);
    serial++;
    generations = plan.after(result);
    if (session.commit().getJournal().isEmpty()) {
      new SecondLevelChoice(session).requireTies(generations, cells);
    }
    alike = NONE;
    frameCorrection = result::frameCorrection;
    return result;
  }

  private PassPlan plan(Step step, Effort effort) {
    // The next weight update starts from the last exact pass, whatever its purpose was.
    boolean reweighs =
        (scenario.robust() || problem.priors().onSources()) && step.trial() == 0 && !effort.cheap();
    boolean renews =
        type == KernelType.FAST
            && (reweighs || effort == Effort.RENEWAL || effort == Effort.CLOSING);
    // The errors come from the closing pass's normals, which must be those of the final weights.
    boolean closes = effort == Effort.CLOSING;
    Set<Extra> extras = EnumSet.noneOf(Extra.class);
    include(
        extras,
        Extra.NORMALS,
        generations.normals() == NONE
            || (closes && generations.effects() != generations.normals()));
    include(extras, Extra.BASE_POINT, renews);
    include(extras, Extra.RESIDUALS, renews && reweighs && needed() == Kept.LINEAR_MODEL);
    include(extras, Extra.STATISTICS, inspected);
    include(extras, Extra.SNAPSHOT, snapshot);
    return new PassPlan(
        point(generations, step, effort),
        method(effort),
        extras,
        renews && !hasOperator() ? needed() : Kept.NOTHING,
        cells,
        closes || problem.effects().size() == 0 ? NONE : alike,
        Functionals.NONE);
  }

  @Override
  public WeightChange updateWeights(Step step, boolean near) {
    boolean wasProvisional = scenario.robust() && selection.level().provisional();
    if (scenario.robust() && near && !selection.level().rough()) {
      selection = new PrimarySelection(selection.limit(), selection.level().decided());
    }
    WeightSums sums = reweigh(step, selection);
    double typical = sums.medianPriorChi2() / SourcePrior.MEDIAN_CHI2;
    if (typical > WIDESPREAD_CONFLICT) {
      // The fault is then the solution's or the catalogue's, and only the worst sources stand out.
      serial++;
      sums =
          reweigh(
              step,
              new PrimarySelection(
                  selection.limit(), selection.level(), typical * SourcePrior.CONFLICT));
    }
    WeightChange change =
        sums.change(scenario.robust(), scenario.robust() && selection.level().provisional());
    NoiseLevel next =
        scenario.robust() ? selection.level().next(change.typicalExcess()) : selection.level();
    // The change leaves out a common factor, which is large only while the excess noise is.
    boolean little =
        !(change.change() >= ALIKE)
            && Math.abs(selection.level().typicalExcess() - next.typicalExcess()) < 1
            && !change.provisional();
    // A matrix of coupled effects is dear, and CG bears a stale one for a few steps. So the next
    // waits for the first decided weights, and then fits the later ones too.
    if (problem.effects().coupled() && cells.chosen()) {
      little = change.provisional() ? next.typicalExcess() < 1 : little && !wasProvisional;
    }
    alike = little ? generations.effects() : NONE;
    generations = generations.reweighted(serial + 1);
    selection = new PrimarySelection(selection.limit(), next);
    return change;
  }

  @Override
  public void record(Iteration iteration) {}

  private WeightSums reweigh(Step step, PrimarySelection rule) {
    return session.run(
        WeightUpdate.TITLE,
        Kind.WEIGHTS,
        serial + 1,
        new WeightUpdate(point(generations, step, Effort.EXACT), rule, scenario.robust())::run);
  }

  /** What the cheap operator needs under this run's weights. */
  private Kept needed() {
    return NormalOperator.of(problem, generations.delicate())
        .kept(scenario.robust() || generations.weights() != NONE);
  }

  private boolean hasOperator() {
    return needed() == Kept.NOTHING || generations.kept() == needed();
  }

  private TrialPoint point(Generations from, Step step, Effort effort) {
    // Aberration makes the residuals feel the frame a little, which the cheap operator cannot.
    double[] rotation =
        effort.cheap()
            ? new double[FrameRotator.SIZE]
            : problem.frame().correction(frameCorrection.apply(step.alpha()));
    return new TrialPoint(
        session.job(), from, serial + 1, step, rotation, eliminated(), TrialPoint.SOLUTION);
  }

  private boolean eliminated() {
    return type == KernelType.FAST || type == KernelType.GAUSS_SEIDEL;
  }

  private Method method(Effort effort) {
    return switch (type) {
      case FAST, GAUSS_SEIDEL -> effort.cheap() ? Method.CHEAP : Method.GAUSS_SEIDEL;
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
