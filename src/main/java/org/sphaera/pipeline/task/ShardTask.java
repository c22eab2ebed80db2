package org.sphaera.pipeline.task;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.Functionals;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.operator.ShardOperator;
import org.sphaera.kernel.operator.SourceLoad;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.DesignEquations.Instrument;
import org.sphaera.kernel.pass.InstrumentNormals;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.pass.NoiseDraws;
import org.sphaera.kernel.pass.PaperKernels;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.pass.SourceState;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.statistics.BinSums;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/** One shard's part in a kernel pass: reads its files, runs the kernel, writes its files. */
public final class ShardTask {
  private final PassPlan plan;
  private final TrialPoint point;
  private final int index;
  private final Workspace workspace;
  private final Shard shard;
  private final SourceState state;

  public ShardTask(PassPlan plan, int index) {
    this.plan = plan;
    this.index = index;
    point = plan.point();
    workspace = point.job().workspace();
    shard = workspace.shard(index);
    state = point.sources(index);
  }

  /**
   * What a shard has found.
   *
   * @param timeCells its residuals by time, if the pass judges them
   */
  public record Result(ShardSums sums, BinSums.@Nullable Accumulator timeCells) {}

  /** Completes the symmetric kernel, once the instrument's update is stored. */
  public PassSums backward() {
    Instrument update =
        new Instrument(
            point.gather(shard, index, chunk -> point.get(Kind.ATTITUDE_STATE, chunk).next()),
            point.get(Kind.EFFECT_STATE, 0).next());
    SourceFactors factors = storedFactors();
    SourceLoop loop = loop(factors);
    PaperKernels.symmetricBackward(
        loop, workspace.store().observations(index), state.point(), update);
    PassSums passSums = new PassSums();
    save(state.finish(loop.residual, loop.update, factors, passSums));
    return passSums;
  }

  public Result exact() {
    boolean normals = plan.writes(Extra.NORMALS);
    // Under the same weights the sources keep their blocks, and a sample its primaries.
    boolean factoring = point.from().normals() == Generations.NONE;
    SourceFactors factors = factoring ? SourceFactors.empty(shard.size()) : storedFactors();
    SourceLoop loop = loop(factors);
    InstrumentNormals.Summer summer =
        normals
            ? new InstrumentNormals.Summer(
                workspace.problem(), shard, plan.cells(), plan.sumsEffects())
            : null;
    if (factoring) {
      loop.withFactors();
    }
    if (summer != null) {
      loop.withVisitor(summer);
    }
    if (summer != null && plan.writes(Extra.FUNCTIONS)) {
      loop.withVisitor(summer.ofFunctions(workspace.get(Kind.LOAD, Kind.DATA, index), factors));
    }
    ByProducts byProducts = new ByProducts(plan, index, loop, factors);
    Shard.Measurements measurements = workspace.store().observations(index);
    switch (plan.method()) {
      case JACOBI, START_UP -> PaperKernels.jacobi(loop, measurements, state.point());
      case GAUSS_SEIDEL -> PaperKernels.gaussSeidel(loop, measurements, state.point());
      case SYMMETRIC_GAUSS_SEIDEL ->
          PaperKernels.symmetricForward(loop, measurements, state.point());
      case CHEAP, NOISE -> throw new IllegalStateException(plan.method() + " is no exact pass");
    }
    if (normals) {
      point.put(Kind.SOURCE_FACTORS, index, factors);
    }
    byProducts.save();
    ShardSums sums = loop.sums(summer == null ? InstrumentNormals.NONE : summer.sums());
    if (plan.method() != Method.SYMMETRIC_GAUSS_SEIDEL) {
      save(state.finish(loop.residual, loop.update, factors, sums.passSums()));
    }
    return new Result(sums, byProducts.timeCells());
  }

  public Result cheap(ShardOperator operator) {
    SourceFactors factors = storedFactors();
    double[] response = new double[PARAMETERS * shard.size()];
    // Such a pass begins at zero, and a load on the effects alone leaves the sources at rest.
    InstrumentSums sums =
        plan.appliesLoad() && plan.load().effect().length > 0
            ? InstrumentSums.zero(workspace.problem(), shard)
            : operator.apply(
                workspace.problem(),
                shard,
                factors,
                point.instrument(shard, index, true),
                load(),
                response);
    // The sources respond relative to the base point, and the state wants that relative to now.
    double[] basePoint = point.atBasePoint(Kind.SOURCE_BASE_POINT, index, response.length);
    double[] update = Sums.of(response, Sums.subtract(basePoint, state.point()));
    PassSums passSums = new PassSums();
    save(state.finish(update, update, factors, passSums));
    if (plan.writes(Extra.STATISTICS)) {
      point.takeOver(Kind.STATISTICS, index);
    }
    return new Result(
        new ShardSums(sums, InstrumentSums.NONE, InstrumentNormals.NONE, passSums), null);
  }

  private SourceLoad load() {
    if (plan.writes(Extra.STATISTICS)) {
      // The catalogue comes from this pass, so every source must follow.
      return new SourceLoad(new double[0], storedFactors().solved());
    } else if (plan.appliesLoad() && plan.draw() >= 0) {
      return new SourceLoad(point.atBasePoint(Kind.LOAD, index, 0), new BitSet());
    } else if (!plan.load().onSources()) {
      return SourceLoad.NONE;
    }
    double[] terms = workspace.get(Kind.LOAD, Kind.DATA, index);
    return new SourceLoad(
        plan.appliesLoad() ? plan.load().load(point.lane(), shard.size(), terms) : new double[0],
        Functionals.watched(terms));
  }

  private SourceLoop loop(SourceFactors factors) {
    DesignEquations equations =
        new DesignEquations(
            workspace.problem(),
            shard,
            point.instrument(shard, index, false),
            workspace.weights(point.from().weights(), index));
    return new SourceLoop(workspace.problem(), shard, equations, factors);
  }

  private SourceFactors storedFactors() {
    return workspace.get(
        Kind.SOURCE_FACTORS,
        point.from().normals() == Generations.NONE ? point.generation() : point.from().normals(),
        index);
  }

  private void save(CgVectors vectors) {
    double[] x = vectors.x();
    point.put(
        Kind.SOURCE_STATE, index, plan.method() == Method.START_UP ? CgVectors.at(x) : vectors);
    if (plan.writes(Extra.BASE_POINT)) {
      point.put(Kind.SOURCE_BASE_POINT, index, x);
    }
    if (plan.writes(Extra.SNAPSHOT)) {
      point.put(
          Kind.SNAPSHOT,
          index,
          IntStream.range(0, shard.size())
              .mapToDouble(i -> x[PARAMETERS * i + PARALLAX])
              .toArray());
    }
  }

  /** The first pass of some draws, which share the design equations. */
  public static List<Result> noise(List<PassPlan> plans, int index) {
    Generations from = plans.get(0).point().from();
    Workspace workspace = plans.get(0).point().job().workspace();
    Shard shard = workspace.shard(index);
    NoiseDraws draws =
        NoiseDraws.of(
            workspace.problem(),
            shard,
            workspace.weights(from.weights(), index),
            workspace.store().observations(index),
            workspace.get(Kind.SOURCE_FACTORS, from.normals(), index),
            plans.stream().mapToInt(PassPlan::draw).toArray());
    List<Result> results = new ArrayList<>();
    for (int n = 0; n < plans.size(); n++) {
      plans.get(n).point().put(Kind.LOAD, index, draws.sources()[n]);
      new ShardTask(plans.get(n), index).save(CgVectors.zero(PARAMETERS * shard.size()));
      results.add(
          new Result(
              new ShardSums(
                  draws.instrument()[n],
                  InstrumentSums.NONE,
                  InstrumentNormals.NONE,
                  new PassSums()),
              null));
    }
    return results;
  }
}
