package org.sphaera.pipeline.sample;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Sums;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.operator.LinearCondenser;
import org.sphaera.kernel.operator.LinearModelBuilder;
import org.sphaera.kernel.operator.LinearOperator;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.ExactResiduals;
import org.sphaera.kernel.pass.PaperKernels;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.kernel.source.SourceResiduals;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.errors.OwnPart;
import org.sphaera.pipeline.task.Job;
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
 * <p>A rough fit to a few of its measurements brings each source near its place. One exact pass
 * then gives its weights, ends its fit, and judges its residuals.
 *
 * @param point the sample's solution, in the job of all sources
 * @param errors the first part of the formal errors, which needs the operator that is at hand here;
 *     or null
 * @param robust false if the weights are the formal ones
 */
public record Secondaries(
    TrialPoint point, PrimarySelection selection, boolean robust, @Nullable OwnPart errors)
    implements Stages.SweepOnly {
  /**
   * The partial derivatives are good to parts in 1e4, so after a move of more uas than this the
   * rough fit is repeated.
   */
  private static final double LONG_MOVE = 2e5;

  private static final int MAX_ROUNDS = 3;

  /**
   * The rough fit takes one measurement in so many, a prime that no transit's length divides, if
   * that leaves it enough.
   */
  private static final int STEP = 13;

  private static final int FEW = 30;

  @Override
  public Job job() {
    return point.job();
  }

  @Override
  public void sweep(int index) {
    Workspace workspace = job().workspace();
    Shard shard = workspace.readShard(index);
    DesignEquations.Instrument instrument = point.instrument(shard, index, false);
    Coverage coverage = job().store().read(Kind.COVERAGE, Kind.DATA, index);
    double[] x = roughFit(shard, index, instrument, coverage);
    BitSet primaries = new BitSet();
    Sampled sampled = new Sampled(Members.read(job().store(), index), x, primaries);
    ShardReweighting update = reweighting(shard, coverage);
    ShardWeights weights = update.weights();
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
    DesignEquations equations = new DesignEquations(workspace.problem(), shard, instrument, ofPass);
    SourceLoop loop = new SourceLoop(workspace.problem(), shard, equations, factors);
    loop.withFactors();
    ResidualSurvey survey =
        new ResidualSurvey(
            shard,
            weighted ? weights : null,
            workspace.attitudeVariance(solution.weights()),
            workspace.problem());
    loop.withVisitor(survey);
    LinearModelBuilder builder =
        new LinearModelBuilder(shard.size(), coverage.measurements(), coverage.acrossScan(), false);
    if (errors != null) {
      boolean withEffects = !errors.lanes().ends().isEmpty();
      loop.withVisitor((source, rows, residual, primary) -> builder.add(source, rows, withEffects));
    }
    SourceResiduals residuals = new ExactResiduals(equations, x);
    BitSet uncalibrated = uncalibrated();
    Shard.Measurements weighed =
        visitor ->
            job()
                .store()
                .observations(index)
                .forEach(
                    (source, observations) -> {
                      update.visit(source, observations, residuals);
                      sampled.restoreWeights(
                          source, equations.firstMeasurement(), observations.count, weights);
                      leaveOutUncalibrated(equations, uncalibrated, weights);
                      equations.keep();
                      visitor.visit(source, observations);
                    });
    PaperKernels.gaussSeidel(loop, weighed, x);

    Arrays.setAll(x, i -> factors.solved().get(i / PARAMETERS) ? x[i] + loop.update[i] : 0);
    Store store = job().store();
    if (errors != null) {
      errors.write(
          index,
          shard,
          factors,
          new AtHand(
              store.observations(index),
              weights,
              new LinearOperator(builder.build(), weights.weight()),
              factors),
          sampled.members.sampleShard(),
          sampled::placed);
    }
    store.write(Kind.SOURCE_FACTORS, solution.normals(), index, factors);
    store.write(Kind.STATISTICS, solution.state(), index, survey.statistics());
    if (weighted) {
      store.write(Kind.WEIGHTS, solution.weights(), index, weights);
    }
    store.write(Kind.SOURCE_STATE, solution.state(), index, CgVectors.at(x));
  }

  private record AtHand(
      Shard.Measurements measurements,
      ShardWeights weights,
      LinearOperator linear,
      SourceFactors factors)
      implements NormalOperator.Ingredients {
    @Override
    public TransitOperator transits() {
      return LinearCondenser.condenseOnce(linear, factors.solved());
    }
  }

  /** The parameters that neither a primary nor a prior has given a value. */
  private BitSet uncalibrated() {
    Effects effects = job().problem().effects();
    double[] weight = job().workspace().get(Kind.EFFECT_NORMALS, point.from().effects(), 0);
    BitSet found = new BitSet();
    IntStream.range(0, effects.size())
        .filter(i -> weight[i] + effects.priorWeight(i) == 0)
        .forEach(found::set);
    return found;
  }

  /** A measurement that such a parameter shifts by an unknown amount says nothing of its source. */
  private static void leaveOutUncalibrated(
      DesignEquations equations, BitSet parameters, ShardWeights weights) {
    for (EffectRows.Term term : equations.effects().terms()) {
      for (int i = 0; !parameters.isEmpty() && i < equations.observations().count; i++) {
        if (term.shiftUas()[i] != 0 && parameters.get(term.parameter(i))) {
          weights.weight()[equations.firstMeasurement() + i] = 0;
          weights.outliers().set(equations.firstMeasurement() + i);
        }
      }
    }
  }

  private ShardReweighting reweighting(Shard shard, Coverage coverage) {
    return new ShardReweighting(
        shard,
        coverage.measurements(),
        null,
        selection,
        job().problem(),
        job().workspace().attitudeVariance(point.from().weights()),
        robust);
  }

  private double[] roughFit(
      Shard shard, int index, DesignEquations.Instrument instrument, Coverage coverage) {
    double[] x = new double[PARAMETERS * shard.size()];
    Shard.Measurements thinned =
        visitor ->
            job()
                .store()
                .observations(index)
                .forEach(
                    (source, all) -> {
                      Observations few = new Observations();
                      for (int i = 0; i < all.count; i += all.count < FEW * STEP ? 1 : STEP) {
                        few.add(all, i);
                      }
                      visitor.visit(source, few);
                    });
    for (int round = 0; round < MAX_ROUNDS; round++) {
      ShardReweighting update = reweighting(shard, coverage);
      double[] moves = update.withMoves();
      update.run(
          new ExactResiduals(new DesignEquations(job().problem(), shard, instrument, null), x),
          thinned);
      for (int source = 0; source < shard.size(); source++) {
        if (job().problem().priors().holdsParallax(shard.sources().get(source))) {
          moves[PARAMETERS * source + PARALLAX] = 0;
        }
      }
      Sums.add(moves, x);
      if (Arrays.stream(moves).noneMatch(move -> Math.abs(move) > LONG_MOVE)) {
        break;
      }
    }
    return x;
  }

  /**
   * The members keep what the iteration gave them, which the instrument's normal matrices were
   * summed with.
   */
  private final class Sampled {
    private final Members members;
    private final @Nullable ShardWeights weights;
    private final int size;
    private int member;
    private int measurement;

    /** Gives the members their corrections in {@code x}, and their ranks. */
    Sampled(Members members, double[] x, BitSet primaries) {
      this.members = members;
      size = x.length;
      member = members.firstSource();
      measurement = members.firstMeasurement();
      Store sample = job().store().ofSample();
      Generations solution = point.from();
      double[] solved = sample.read(Kind.SOURCE_STATE, solution.state(), members.sampleShard()).x();
      BitSet primary =
          sample.read(Kind.SOURCE_FACTORS, solution.normals(), members.sampleShard()).primary();
      weights =
          solution.weights() == Generations.NONE
              ? null
              : sample.read(Kind.WEIGHTS, solution.weights(), members.sampleShard());
      for (int n = 0; n < members.indices().length; n++) {
        System.arraycopy(
            solved, PARAMETERS * (member + n), x, PARAMETERS * members.indices()[n], PARAMETERS);
        primaries.set(members.indices()[n], primary.get(member + n));
      }
    }

    /** A vector of the sample's shard, with each member's part at its place in this one. */
    double[] placed(double[] ofSample) {
      double[] placed = new double[size];
      for (int n = 0; n < members.indices().length; n++) {
        System.arraycopy(
            ofSample,
            PARAMETERS * (members.firstSource() + n),
            placed,
            PARAMETERS * members.indices()[n],
            PARAMETERS);
      }
      return placed;
    }

    /** Call it for every source of the shard, in order. */
    void restoreWeights(int source, int first, int count, ShardWeights out) {
      if (weights != null && members.has(source)) {
        out.put(source, first, weights.ofSource(member++, measurement, count));
        measurement += count;
      }
    }
  }
}
