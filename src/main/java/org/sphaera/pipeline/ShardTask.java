package org.sphaera.pipeline;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.stream.IntStream;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.DesignEquations.Instrument;
import org.sphaera.kernel.Inspection;
import org.sphaera.kernel.InstrumentNormals;
import org.sphaera.kernel.InstrumentSums;
import org.sphaera.kernel.PaperKernels;
import org.sphaera.kernel.Shard;
import org.sphaera.kernel.ShardSums;
import org.sphaera.kernel.SourceFactors;
import org.sphaera.kernel.SourceState;
import org.sphaera.kernel.Sweep;
import org.sphaera.kernel.Tally;
import org.sphaera.kernel.TransitBuilder;
import org.sphaera.kernel.Vectors;
import org.sphaera.pipeline.PassPlan.Extra;
import org.sphaera.pipeline.PassPlan.Method;
import org.sphaera.store.Kind;

/** One shard's part in a kernel pass: reads its files, runs the kernel, writes its files. */
final class ShardTask {
  private final PassPlan plan;
  private final Move move;
  private final int index;
  private final Workspace workspace;
  private final Shard shard;
  private final SourceState state;

  ShardTask(PassPlan plan, int index) {
    this.plan = plan;
    this.index = index;
    move = plan.move();
    workspace = move.job().workspace();
    shard = workspace.shard(index);
    state = move.sources(index);
  }

  ShardSums forward() {
    return plan.cheap() ? cheap() : exact();
  }

  /** Completes the symmetric kernel, once the instrument's update is stored. */
  Tally backward() {
    int now = move.generation();
    Instrument update =
        new Instrument(
            move.gather(index, chunk -> workspace.attitude(now, chunk).next()),
            workspace.effectState(now).next());
    SourceFactors factors = storedFactors();
    Sweep sweep = sweep(factors);
    PaperKernels.symmetricBackward(
        sweep, workspace.store().observations(index), state.point(), update);
    Tally tally = new Tally();
    save(state.finish(sweep.residual, sweep.suggestion, factors, tally));
    return tally;
  }

  private ShardSums exact() {
    int now = move.generation();
    boolean normals = plan.writes(Extra.NORMALS);
    SourceFactors factors = normals ? SourceFactors.empty(shard.size()) : storedFactors();
    Sweep sweep = sweep(factors);
    if (normals) {
      sweep.withNormals();
    }
    // A transit has one AC measurement, as a rule.
    TransitBuilder transits =
        plan.writes(Extra.TRANSITS)
            ? sweep.withTransits(
                workspace.store().read(Kind.COVERAGE, Kind.DATA, index).acrossScan())
            : null;
    Inspection inspection = plan.writes(Extra.INSPECTION) ? sweep.withInspection() : null;

    Shard.Measurements measurements = workspace.store().observations(index);
    switch (plan.method()) {
      case JACOBI, START_UP -> PaperKernels.jacobi(sweep, measurements, state.point());
      case GAUSS_SEIDEL, CHEAP -> PaperKernels.gaussSeidel(sweep, measurements, state.point());
      case SYMMETRIC_GAUSS_SEIDEL ->
          PaperKernels.symmetricForward(sweep, measurements, state.point());
    }

    if (normals) {
      workspace.put(Kind.SOURCE_FACTORS, now, index, factors);
    }
    if (transits != null) {
      workspace.put(Kind.TRANSITS, now, index, transits.build());
    }
    if (inspection != null) {
      workspace.store().write(Kind.INSPECTION, now, index, inspection);
    }
    ShardSums sums = sweep.sums();
    if (plan.method() != Method.SYMMETRIC_GAUSS_SEIDEL) {
      save(state.finish(sweep.residual, sweep.suggestion, factors, sums.tally()));
    }
    return sums;
  }

  private ShardSums cheap() {
    SourceFactors factors = storedFactors();
    double[] suggestion = new double[PARAMETERS * shard.size()];
    InstrumentSums sums =
        workspace
            .get(Kind.TRANSITS, move.from().transits(), index)
            .apply(workspace.model(), shard, factors, move.instrument(index, true), suggestion);
    // The operator answers relative to the anchor, and the state wants it relative to now.
    double[] anchor = workspace.get(Kind.SOURCE_ANCHOR, move.from().anchor(), index);
    double[] point = state.point();
    for (int i = 0; i < suggestion.length; i++) {
      suggestion[i] += anchor[i] - point[i];
    }
    Tally tally = new Tally();
    save(state.finish(suggestion, suggestion, factors, tally));
    return new ShardSums(sums, InstrumentSums.NONE, InstrumentNormals.NONE, tally);
  }

  private Sweep sweep(SourceFactors factors) {
    DesignEquations equations =
        new DesignEquations(
            workspace.model(),
            shard,
            move.instrument(index, false),
            workspace.weights(move.from().weights(), index));
    return new Sweep(workspace.model(), shard, equations, factors);
  }

  private SourceFactors storedFactors() {
    return workspace.get(Kind.SOURCE_FACTORS, plan.after().normals(), index);
  }

  private void save(Vectors vectors) {
    int now = move.generation();
    double[] x = vectors.x();
    workspace.put(
        Kind.SOURCE_STATE, now, index, plan.method() == Method.START_UP ? Vectors.at(x) : vectors);
    if (plan.writes(Extra.ANCHOR)) {
      workspace.put(Kind.SOURCE_ANCHOR, now, index, x);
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
