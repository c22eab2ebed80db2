package org.sphaera.pipeline.task;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.operator.PredictedPass;
import org.sphaera.kernel.operator.ShardOperator;
import org.sphaera.kernel.operator.SourceLoad;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.DesignEquations.Instrument;
import org.sphaera.kernel.pass.InstrumentNormals;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.pass.PaperKernels;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.pass.SourceState;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.statistics.BinSums;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.codec.Kind;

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
    SourceFactors factors = normals ? SourceFactors.empty(shard.size()) : storedFactors();
    SourceLoop loop = loop(factors);
    if (normals) {
      loop.withNormals(plan.makesCoarseSpace());
    }
    ByProducts byProducts = new ByProducts(plan, index, loop, factors);
    Shard.Measurements measurements = workspace.store().observations(index);
    switch (plan.method()) {
      case JACOBI, START_UP -> PaperKernels.jacobi(loop, measurements, state.point());
      case GAUSS_SEIDEL, CHEAP, PREDICTED ->
          PaperKernels.gaussSeidel(loop, measurements, state.point());
      case SYMMETRIC_GAUSS_SEIDEL ->
          PaperKernels.symmetricForward(loop, measurements, state.point());
    }
    if (normals) {
      point.put(Kind.SOURCE_FACTORS, index, factors);
    }
    byProducts.save();
    ShardSums sums = loop.sums();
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
        plan.appliesLoad() && !plan.load().onSources()
            ? InstrumentSums.zero(workspace.problem(), shard)
            : operator.apply(
                workspace.problem(),
                shard,
                factors,
                point.instrument(shard, index, true),
                load(),
                response);
    return respond(
        response,
        factors,
        new ShardSums(sums, InstrumentSums.NONE, InstrumentNormals.NONE, new PassSums()));
  }

  public Result predicted() {
    PredictedPass pass =
        new PredictedPass(
            workspace.problem(),
            shard,
            point.predictedResiduals(index),
            workspace.get(Kind.WEIGHTS, point.from().weights(), index));
    // The old weights are read past the cache, where they would take the place of the new ones.
    ShardSums sums =
        pass.run(
            workspace.store().read(Kind.WEIGHTS, plan.alike().weights(), index),
            workspace.get(Kind.SOURCE_FACTORS, plan.alike().normals(), index));
    point.put(Kind.SOURCE_FACTORS, index, pass.factors);
    point.put(Kind.RESIDUALS, index, pass.residualUas);
    return respond(pass.response, pass.factors, sums);
  }

  /** The sources respond relative to the base point, and the state wants that relative to now. */
  private Result respond(double[] response, SourceFactors factors, ShardSums sums) {
    double[] basePoint = point.atBasePoint(Kind.SOURCE_BASE_POINT, index, response.length);
    double[] update = Sums.of(response, Sums.subtract(basePoint, state.point()));
    save(state.finish(update, update, factors, sums.passSums()));
    return new Result(sums, null);
  }

  private SourceLoad load() {
    if (!plan.load().onSources()) {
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
    return workspace.get(Kind.SOURCE_FACTORS, plan.after().normals(), index);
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
}
