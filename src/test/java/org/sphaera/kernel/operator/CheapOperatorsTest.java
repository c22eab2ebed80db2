package org.sphaera.kernel.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.InstrumentNormals;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.pass.PaperKernels;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;

class CheapOperatorsTest {
  @TempDir static Path folder;
  private static Workspace workspace;
  private static Shard shard;
  private static SourceFactors factors;
  private static TransitOperator operator;
  private static LinearOperator linear;
  private static SourceLoop basePoint;
  private static InstrumentNormals.Summer normals;
  private static DesignEquations.Instrument move;

  @BeforeAll
  static void condense() {
    Scenario scenario = Scenario.load("calibration").with(Keys.SCALE, 0.01).with(Keys.SOURCES, 100);
    workspace = TinyRuns.workspace(TinyRuns.quick().simulate(scenario, folder));
    shard = workspace.shard(0);
    factors = workspace.get(Kind.SOURCE_FACTORS, 1, 0);
    int knots = 3 * shard.knots().capacity();
    int effects = workspace.problem().effects().size();
    basePoint = sweep(new DesignEquations.Instrument(new double[knots], new double[effects]));
    Coverage coverage = workspace.store().read(Kind.COVERAGE, Kind.DATA, 0);

    LinearModelBuilder packer =
        new LinearModelBuilder(shard.size(), coverage.measurements(), coverage.acrossScan(), true);
    basePoint.withVisitor((source, rows, residual, primary) -> packer.add(source, rows));
    normals = new InstrumentNormals.Summer(workspace.problem(), shard, SkyCells.plain(0), false);
    basePoint.withVisitor(normals);
    basePoint.withFactors();
    PaperKernels.gaussSeidel(
        basePoint, workspace.store().observations(0), new double[5 * shard.size()]);

    LinearModel model = packer.build();
    linear = new LinearOperator(model, model.formalWeight());
    operator = LinearCondenser.condense(linear, factors.solved());
    SplittableRandom random = new SplittableRandom(1);
    move =
        new DesignEquations.Instrument(
            random.doubles(knots, -1e3, 1e3).toArray(), random.doubles(effects, -1, 1).toArray());
  }

  private static SourceLoop sweep(DesignEquations.Instrument at) {
    return new SourceLoop(
        workspace.problem(),
        shard,
        new DesignEquations(workspace.problem(), shard, at, null),
        factors);
  }

  private static double relativeError(double[] actual, double[] expected) {
    return Math.sqrt(
        Arrays.stream(Sums.subtract(actual.clone(), expected)).map(v -> v * v).sum()
            / Arrays.stream(expected).map(v -> v * v).sum());
  }

  @Test
  void theTransitOperatorPredictsWhatAnExactPassFinds() {
    assertAgreementWithoutEffects(operator);
  }

  @Test
  void condensingKeepsEachMeasurementsOwnWeightAndLeavesOutOtherSources() {
    SplittableRandom random = new SplittableRandom(2);
    float[] weight = linear.weight().clone();
    for (int i = 0; i < weight.length; i++) {
      weight[i] *= i % 97 < 25 ? 0 : random.nextFloat();
    }
    LinearOperator uneven = new LinearOperator(linear.model(), weight);
    BitSet primary = (BitSet) factors.primary().clone();
    primary.clear(3, 9);
    SourceFactors some = new SourceFactors(factors.covariance(), factors.solved(), primary);
    double[][] responses = new double[2][5 * shard.size()];
    DesignEquations.Instrument turn =
        new DesignEquations.Instrument(move.attitude(), new double[move.effects().length]);
    uneven.apply(workspace.problem(), shard, some, turn, SourceLoad.NONE, responses[0]);
    LinearCondenser.condense(uneven, primary)
        .apply(workspace.problem(), shard, some, turn, SourceLoad.NONE, responses[1]);
    assertThat(relativeError(responses[1], responses[0])).isLessThan(2e-3);
  }

  private static void assertAgreementWithoutEffects(TransitOperator standIn) {
    DesignEquations.Instrument turn =
        new DesignEquations.Instrument(move.attitude(), new double[move.effects().length]);
    double[] response = new double[5 * shard.size()];
    InstrumentSums cheap =
        standIn.apply(workspace.problem(), shard, factors, turn, SourceLoad.NONE, response);
    Chunks local = new Chunks(shard.knots().capacity(), 1);
    new AttitudeBlock(local, 0, normals.sums().attitude(), new BitSet(), List.of())
        .subtractProduct(move.attitude(), cheap.attitude());
    assertAgreement(exact(turn), response, cheap, 2e-3);
  }

  @Test
  void theLinearOperatorPredictsTheEffectsToo() {
    assertAgreementWithEffects(linear, 2e-3);
  }

  @Test
  void theUnpackedOperatorLeavesOutOnlyWhatIsNotLinear() {
    assertAgreementWithEffects(new UnpackedOperator(workspace.store().observations(0), null), 3e-4);
  }

  private static void assertAgreementWithEffects(ShardOperator standIn, double tolerance) {
    double[] response = new double[5 * shard.size()];
    InstrumentSums cheap =
        standIn.apply(workspace.problem(), shard, factors, move, SourceLoad.NONE, response);
    SourceLoop exact = exact(move);
    assertAgreement(exact, response, cheap, tolerance);
    double[] change =
        Sums.subtract(exact.rightHandSide.effects().clone(), basePoint.rightHandSide.effects());
    assertThat(relativeError(cheap.effects(), change)).isLessThan(tolerance / 2);
  }

  private static SourceLoop exact(DesignEquations.Instrument at) {
    SourceLoop exact = sweep(at);
    PaperKernels.gaussSeidel(
        exact, workspace.store().observations(0), new double[5 * shard.size()]);
    return exact;
  }

  private static void assertAgreement(
      SourceLoop exact, double[] response, InstrumentSums cheap, double tolerance) {
    double[] change =
        Sums.subtract(exact.rightHandSide.attitude().clone(), basePoint.rightHandSide.attitude());
    assertThat(relativeError(response, Sums.subtract(exact.update.clone(), basePoint.update)))
        .isLessThan(tolerance);
    assertThat(relativeError(cheap.attitude(), change)).isLessThan(tolerance / 2);
  }

  @Test
  void vectorAndScalarLoopsAgreeBitForBit() {
    double[][] responses = new double[2][5 * shard.size()];
    InstrumentSums scalar =
        operator.apply(
            new TransitLoops(operator, move.attitude()),
            InstrumentSums.zero(workspace.problem(), shard),
            shard,
            factors,
            move,
            SourceLoad.NONE,
            responses[0]);
    InstrumentSums vector =
        operator.apply(
            new VectorTransitLoops(operator, move.attitude()),
            InstrumentSums.zero(workspace.problem(), shard),
            shard,
            factors,
            move,
            SourceLoad.NONE,
            responses[1]);
    assertThat(responses[1]).isEqualTo(responses[0]);
    assertThat(vector.attitude()).isEqualTo(scalar.attitude());
  }

  @Test
  void transitsOfAnyLengthGiveTheSameBitsInVectorAndScalarLoops() {
    Shard.Measurements ragged = CheapOperatorsTest::withRandomLosses;
    int measurements = linear.weight().length;
    LinearModelBuilder packer = new LinearModelBuilder(shard.size(), measurements, 0, true);
    SourceLoop loop = sweep(DesignEquations.Instrument.zero(workspace.problem(), shard));
    loop.withVisitor((source, rows, residual, primary) -> packer.add(source, rows));
    PaperKernels.gaussSeidel(loop, ragged, new double[5 * shard.size()]);
    LinearModel model = packer.build();

    double[] scalar = product(new CcdLoops(model));
    assertThat(product(new VectorCcdLoops(model))).isEqualTo(scalar);
    double[] response = new double[5 * shard.size()];
    InstrumentSums unpacked =
        new UnpackedOperator(ragged, null)
            .apply(workspace.problem(), shard, factors, move, SourceLoad.NONE, response);
    assertThat(relativeError(Arrays.copyOf(scalar, response.length), response)).isLessThan(2e-3);
    assertThat(
            relativeError(
                Arrays.copyOfRange(scalar, response.length, scalar.length), joined(unpacked)))
        .isLessThan(1e-3);
  }

  /** The first source loses nothing, the ninth nearly all, and the tenth all. */
  private static void withRandomLosses(Shard.Visitor visitor) {
    SplittableRandom random = new SplittableRandom(3);
    workspace
        .store()
        .observations(0)
        .forEach(
            (source, all) -> {
              Observations kept = new Observations();
              for (int i = 0; i < all.count; i++) {
                if (random.nextInt(9) >= source % 10) {
                  kept.add(all, i);
                }
              }
              visitor.visit(source, kept);
            });
  }

  /** The sources' response to the move, then the instrument's sums. */
  private static double[] product(CcdLoops loops) {
    double[] response = new double[5 * shard.size()];
    InstrumentSums sums =
        new LinearOperator(loops.model, loops.model.formalWeight())
            .apply(
                loops,
                InstrumentSums.zero(workspace.problem(), shard),
                shard,
                factors,
                move,
                SourceLoad.NONE,
                response);
    return DoubleStream.concat(Arrays.stream(response), Arrays.stream(joined(sums))).toArray();
  }

  private static double[] joined(InstrumentSums sums) {
    return DoubleStream.concat(Arrays.stream(sums.attitude()), Arrays.stream(sums.effects()))
        .toArray();
  }
}
