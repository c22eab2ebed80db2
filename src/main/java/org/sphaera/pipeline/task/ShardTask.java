package org.sphaera.pipeline.task;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.stream.IntStream;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.DesignEquations.Instrument;
import org.sphaera.kernel.InstrumentNormals;
import org.sphaera.kernel.InstrumentSums;
import org.sphaera.kernel.PaperKernels;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Shard;
import org.sphaera.kernel.ShardSums;
import org.sphaera.kernel.SourceLoop;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.kernel.source.SourceState;
import org.sphaera.kernel.transit.TransitBuilder;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.statistics.ResidualStatistics;
import org.sphaera.store.Kind;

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

  public ShardSums forward() {
    return plan.cheap() ? cheap() : exact();
  }

  /** Completes the symmetric kernel, once the instrument's update is stored. */
  public PassSums backward() {
    int now = point.generation();
    Instrument update =
        new Instrument(
            point.gather(index, chunk -> workspace.attitude(now, chunk).next()),
            workspace.effectState(now).next());
    SourceFactors factors = storedFactors();
    SourceLoop loop = loop(factors);
    PaperKernels.symmetricBackward(
        loop, workspace.store().observations(index), state.point(), update);
    PassSums passSums = new PassSums();
    save(state.finish(loop.residual, loop.update, factors, passSums));
    return passSums;
  }

  private ShardSums exact() {
    int now = point.generation();
    boolean normals = plan.writes(Extra.NORMALS);
    SourceFactors factors = normals ? SourceFactors.empty(shard.size()) : storedFactors();
    SourceLoop loop = loop(factors);
    if (normals) {
      loop.withNormals();
    }
    // A transit has one AC measurement, as a rule.
    TransitBuilder transits =
        plan.writes(Extra.TRANSITS)
            ? new TransitBuilder(
                shard.size(), workspace.store().read(Kind.COVERAGE, Kind.DATA, index).acrossScan())
            : null;
    ResidualStatistics statistics = plan.writes(Extra.STATISTICS) ? new ResidualStatistics() : null;
    if (transits != null) {
      loop.withVisitor(
          (source, equations, residual, primary) -> transits.add(source, equations, primary));
    }
    if (statistics != null) {
      loop.withVisitor(
          (source, equations, residual, primary) -> statistics.add(equations, residual, primary));
    }

    Shard.Measurements measurements = workspace.store().observations(index);
    switch (plan.method()) {
      case JACOBI, START_UP -> PaperKernels.jacobi(loop, measurements, state.point());
      case GAUSS_SEIDEL, CHEAP -> PaperKernels.gaussSeidel(loop, measurements, state.point());
      case SYMMETRIC_GAUSS_SEIDEL ->
          PaperKernels.symmetricForward(loop, measurements, state.point());
    }

    if (normals) {
      workspace.put(Kind.SOURCE_FACTORS, now, index, factors);
    }
    if (transits != null) {
      workspace.put(Kind.TRANSITS, now, index, transits.build());
    }
    if (statistics != null) {
      workspace.store().write(Kind.STATISTICS, now, index, statistics);
    }
    ShardSums sums = loop.sums();
    if (plan.method() != Method.SYMMETRIC_GAUSS_SEIDEL) {
      save(state.finish(loop.residual, loop.update, factors, sums.passSums()));
    }
    return sums;
  }

  private ShardSums cheap() {
    SourceFactors factors = storedFactors();
    double[] update = new double[PARAMETERS * shard.size()];
    InstrumentSums sums =
        workspace
            .get(Kind.TRANSITS, point.from().transits(), index)
            .apply(workspace.model(), shard, factors, point.instrument(index, true), update);
    // The operator answers relative to the base point, and the state wants it relative to now.
    double[] basePoint = workspace.get(Kind.SOURCE_BASE_POINT, point.from().basePoint(), index);
    double[] x = state.point();
    for (int i = 0; i < update.length; i++) {
      update[i] += basePoint[i] - x[i];
    }
    PassSums passSums = new PassSums();
    save(state.finish(update, update, factors, passSums));
    return new ShardSums(sums, InstrumentSums.NONE, InstrumentNormals.NONE, passSums);
  }

  private SourceLoop loop(SourceFactors factors) {
    DesignEquations equations =
        new DesignEquations(
            workspace.model(),
            shard,
            point.instrument(index, false),
            workspace.weights(point.from().weights(), index));
    return new SourceLoop(workspace.model(), shard, equations, factors);
  }

  private SourceFactors storedFactors() {
    return workspace.get(Kind.SOURCE_FACTORS, plan.after().normals(), index);
  }

  private void save(CgVectors vectors) {
    int now = point.generation();
    double[] x = vectors.x();
    workspace.put(
        Kind.SOURCE_STATE,
        now,
        index,
        plan.method() == Method.START_UP ? CgVectors.at(x) : vectors);
    if (plan.writes(Extra.BASE_POINT)) {
      workspace.put(Kind.SOURCE_BASE_POINT, now, index, x);
    }
    if (plan.writes(Extra.SNAPSHOT)) {
      workspace.put(
          Kind.SNAPSHOT,
          now,
          index,
          IntStream.range(0, shard.size())
              .mapToDouble(i -> x[PARAMETERS * i + PARALLAX])
              .toArray());
    }
  }
}
