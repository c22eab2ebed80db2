package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.run.RunDirectory;

class DenseSolveTest {
  private static final Scenario FOUR_BLOCKS =
      TinyRuns.TINY
          // Fields of 47 deg leave a tiny eigenvalue, which lifts the estimate's floor to 1e-5 uas.
          .with(Keys.TOLERANCE, 5e-5)
          .with(Keys.STRIPS, 3)
          .with(Keys.INJECT_CALIBRATION_MAS, 1.0)
          .with(Keys.INJECT_GAMMA, 1e-2)
          .with(Keys.INJECT_COS_MAS, List.of(0.0, 0.5))
          .with(Keys.FIT_CALIBRATION, true)
          .with(Keys.FIT_GAMMA, true)
          .with(Keys.FIT_COS, List.of(2));

  @TempDir static Path shared;
  private static final Map<Boolean, Map<String, double[]>> EXPECTED = new HashMap<>();
  private static DenseSystem fourBlocks;

  /** The reference is a dense solve about a point that a loose tolerance left short of it. */
  @BeforeAll
  static void solveDensely() throws IOException {
    for (boolean withEffects : new boolean[] {false, true}) {
      Run rough =
          unturned(
              TinyRuns.quick()
                  .run(
                      (withEffects ? FOUR_BLOCKS : TinyRuns.TINY)
                          .with(Keys.TOLERANCE, 0.3)
                          .with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL),
                      shared.resolve("rough" + withEffects)));
      DenseSystem system = new DenseSystem(rough, shared.resolve("system" + withEffects));
      Map<String, double[]> expected = new HashMap<>();
      rough.forEachSource(
          source ->
              expected.put(
                  source.source().id(),
                  IntStream.range(0, PARAMETERS)
                      .mapToDouble(
                          j ->
                              source.correction()[j]
                                  + system.correction(
                                      source.source().id(), Astrometry.NAMES.get(j)))
                      .toArray()));
      assertThat(
              expected.keySet().stream()
                  .mapToDouble(id -> Math.abs(system.correction(id, "parallax")))
                  .max()
                  .orElseThrow())
          .isGreaterThan(5e-3);
      EXPECTED.put(withEffects, outOfFrame(expected, rough));
      fourBlocks = system;
    }
  }

  /**
   * A run in the frame that it was iterated in. Through aberration, the equations feel the last
   * turn at one part in 10,000.
   */
  private static Run unturned(Run run) {
    Commit commit = TinyRuns.commit(run);
    commit.getEnding().setRotation(List.of());
    new RunDirectory(run.directory()).commit(commit);
    return Run.open(run.directory());
  }

  /** Takes away the weighted rotation from the truth. */
  private static Map<String, double[]> outOfFrame(Map<String, double[]> corrections, Run run) {
    List<SolvedSource> sources = TinyRuns.sources(run);
    DMatrixRMaj errors = new DMatrixRMaj(5 * sources.size(), 1);
    for (int row = 0; row < errors.numRows; row++) {
      Source source = sources.get(row / 5).source();
      errors.set(
          row,
          corrections.get(source.id())[row % 5]
              - source.reference().correctionTo(source.truth())[row % 5]);
    }
    DMatrixRMaj turned =
        CommonOps_DDRM.mult(
            WeightedFrame.projection(sources, WeightedFrame.covariances(run)), errors, null);
    for (int row = 0; row < errors.numRows; row++) {
      corrections.get(sources.get(row / 5).source().id())[row % 5] +=
          turned.get(row) - errors.get(row);
    }
    return corrections;
  }

  /** Under formal weights the hybrid scheme is CG; PaperCasesTest has it under robust ones. */
  static Stream<Object[]> combinations() {
    return Stream.of(false, true)
        .flatMap(
            effects ->
                Stream.of(Keys.Scheme.SI, Keys.Scheme.CG)
                    .flatMap(
                        scheme ->
                            Stream.of(Keys.KernelType.values())
                                .map(kernel -> new Object[] {effects, scheme, kernel})));
  }

  @ParameterizedTest
  @MethodSource("combinations")
  @Tag("slow")
  void everyKernelWithEverySchemeFindsTheLeastSquaresSolution(
      boolean withEffects, Keys.Scheme scheme, Keys.KernelType kernel, @TempDir Path folder) {
    Scenario scenario =
        (withEffects ? FOUR_BLOCKS : TinyRuns.TINY)
            .with(Keys.SCHEME, scheme)
            .with(Keys.KERNEL, kernel);
    Run run = TinyRuns.quick().run(scenario, folder);
    assertThat(run.summary().reason()).contains("below the tolerance");
    assertThat(TinyRuns.sources(run))
        .hasSize(150)
        .allSatisfy(
            source ->
                assertThat(source.correction())
                    .containsExactly(
                        EXPECTED.get(withEffects).get(source.source().id()), within(2e-4)));
    if (withEffects) {
      assertThat(run.summary().globals().get("gamma").error())
          .isCloseTo(fourBlocks.standardError("gamma"), withinPercentage(1));
      assertThat(1000 * run.summary().globals().get("basic_angle_c2").error())
          .isCloseTo(fourBlocks.standardError("basic_angle_c2"), withinPercentage(1));
    }
  }
}
