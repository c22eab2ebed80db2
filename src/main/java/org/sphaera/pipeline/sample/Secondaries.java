package org.sphaera.pipeline.sample;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.operator.LinearCondenser;
import org.sphaera.kernel.operator.LinearModelBuilder;
import org.sphaera.kernel.operator.LinearOperator;
import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.ExactResiduals;
import org.sphaera.kernel.pass.PaperKernels;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.SourceCovariances;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.TrialPoint;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.ResidualSurvey;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;
import org.sphaera.weights.PrimarySelection;
import org.sphaera.weights.ShardReweighting;

/**
 * Solves all sources on the instrument that the sample has given. It writes their files into the
 * generations of that solution, which then reads like any other.
 *
 * <p>A shard is visited twice. The first visit is a weight update that also moves the sources. The
 * second is an exact pass, which ends their fits and judges their residuals.
 *
 * @param point the sample's solution, in the job of all sources
 * @param robust false if the weights are the formal ones
 */
public record Secondaries(TrialPoint point, PrimarySelection selection, boolean robust)
    implements Stages.SweepOnly {
  /**
   * The partial derivatives are good to parts in 1e4, so a move of more uas than this spoils the
   * residuals that gave the weights.
   */
  private static final double LONG_MOVE = 2e5;

  private static final int MAX_ROUNDS = 3;

  /** A shard's sources, and where each one's measurements begin. */
  private record Fits(double[] x, ShardWeights weights, int[] first) {}

  @Override
  public Job job() {
    return point.job();
  }

  @Override
  public void sweep(int index) {
    Workspace workspace = job().workspace();
    Shard shard = workspace.readShard(index);
    DesignEquations.Instrument instrument = point.instrument(shard, index, false);
    BitSet primaries = new BitSet();
    Fits fits =
        withMembers(fit(shard, index, instrument), Members.read(job().store(), index), primaries);
    ShardWeights weights = fits.weights;
    ShardWeights ofPass =
        new ShardWeights(
            weights.weight(),
            weights.outliers(),
            primaries,
            weights.excessNoiseUas(),
            weights.significance(),
            weights.demotions());
    Generations solution = point.from();
    boolean weighted = solution.weights() != Generations.NONE;

    SourceFactors factors = SourceFactors.empty(shard.size());
    SourceLoop loop =
        new SourceLoop(
            workspace.problem(),
            shard,
            new DesignEquations(workspace.problem(), shard, instrument, ofPass),
            factors);
    loop.withFactors();
    ResidualSurvey survey =
        new ResidualSurvey(
            shard,
            weighted ? weights : null,
            workspace.attitudeVariance(solution.weights()),
            workspace.problem());
    loop.withVisitor(survey);
    Coverage coverage = job().store().read(Kind.COVERAGE, Kind.DATA, index);
    LinearModelBuilder builder =
        new LinearModelBuilder(shard.size(), coverage.measurements(), coverage.acrossScan(), false);
    loop.withVisitor((source, equations, residual, primary) -> builder.add(source, equations));
    PaperKernels.gaussSeidel(loop, job().store().observations(index), fits.x);

    double[] x = new double[fits.x.length];
    Arrays.setAll(x, i -> factors.solved().get(i / PARAMETERS) ? fits.x[i] + loop.update[i] : 0);
    TransitOperator transits =
        LinearCondenser.condenseOnce(
            new LinearOperator(builder.build(), weights.weight()), factors.solved());
    Store store = job().store();
    store.write(
        Kind.SOURCE_COVARIANCE,
        solution.state(),
        index,
        new SourceCovariances(job(), solution).of(shard, factors, transits));
    store.write(Kind.SOURCE_FACTORS, solution.normals(), index, factors);
    store.write(Kind.STATISTICS, solution.state(), index, survey.statistics());
    if (weighted) {
      store.write(Kind.WEIGHTS, solution.weights(), index, weights);
    }
    store.write(Kind.SOURCE_STATE, solution.state(), index, CgVectors.at(x));
  }

  private Fits fit(Shard shard, int index, DesignEquations.Instrument instrument) {
    Workspace workspace = job().workspace();
    int measurements = job().store().read(Kind.COVERAGE, Kind.DATA, index).measurements();
    double[] x = new double[PARAMETERS * shard.size()];
    int[] first = new int[shard.size() + 1];
    Shard.Measurements counted =
        visitor ->
            job()
                .store()
                .observations(index)
                .forEach(
                    (source, observations) -> {
                      first[source + 1] = first[source] + observations.count;
                      visitor.visit(source, observations);
                    });
    for (int round = 1; ; round++) {
      ShardReweighting update =
          new ShardReweighting(
              shard,
              measurements,
              null,
              selection,
              workspace.problem().noiseBins(),
              workspace.attitudeVariance(point.from().weights()),
              robust);
      double[] moves = update.withMoves();
      ShardWeights weights =
          update.run(
              new ExactResiduals(
                  new DesignEquations(workspace.problem(), shard, instrument, null), x),
              counted);
      Sums.add(moves, x);
      if (round == MAX_ROUNDS
          || Arrays.stream(moves).noneMatch(move -> Math.abs(move) > LONG_MOVE)) {
        return new Fits(x, weights, first);
      }
    }
  }

  /**
   * The members keep what the iteration gave them, which the instrument's normal matrices were
   * summed with.
   */
  private Fits withMembers(Fits fits, Members members, BitSet primaries) {
    if (members.indices().length == 0) {
      return fits;
    }
    Store sample = job().store().ofSample();
    Generations solution = point.from();
    double[] x = sample.read(Kind.SOURCE_STATE, solution.state(), members.sampleShard()).x();
    BitSet primary =
        sample.read(Kind.SOURCE_FACTORS, solution.normals(), members.sampleShard()).primary();
    ShardWeights theirs =
        solution.weights() == Generations.NONE
            ? null
            : sample.read(Kind.WEIGHTS, solution.weights(), members.sampleShard());
    List<ShardWeights> weights = new ArrayList<>();
    for (int source = 0, member = members.firstSource(), measurement = members.firstMeasurement();
        source < fits.first.length - 1;
        source++) {
      int count = fits.first[source + 1] - fits.first[source];
      weights.add(
          theirs != null && members.has(source)
              ? theirs.ofSource(member, measurement, count)
              : fits.weights.ofSource(source, fits.first[source], count));
      if (members.has(source)) {
        System.arraycopy(x, PARAMETERS * member, fits.x, PARAMETERS * source, PARAMETERS);
        primaries.set(source, primary.get(member++));
        measurement += count;
      }
    }
    return new Fits(fits.x, ShardWeights.joined(weights), fits.first);
  }
}
