package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;

class PriorCatalogueTest {
  private static final double YEARS_LATER = 20;

  /** Only the sources' own blocks add up exactly. */
  private static final Scenario OWN_BLOCKS = TinyRuns.TINY.with(Keys.ATTITUDE_IN_ERRORS, false);

  @TempDir static Path shared;
  private static Run earlier;
  private static Scenario later;

  @TempDir Path folder;

  @BeforeAll
  static void flyTheFirstMission() {
    earlier = TinyRuns.quick().run(OWN_BLOCKS, shared);
    later =
        OWN_BLOCKS
            .without(Keys.SOURCES)
            .with(Keys.CATALOGUE, shared.resolve("truth.csv").toString())
            .with(Keys.START_YEAR, TinyRuns.TINY.get(Keys.START_YEAR) + YEARS_LATER)
            .with(Keys.NOISE_SEED, 5L)
            .with(Keys.TOLERANCE, 1e-3);
  }

  private Run jointly(Scenario scenario, Path prior) {
    return TinyRuns.quick()
        .run(scenario.with(Keys.PRIOR_CATALOGUE, prior.toString()), folder.resolve("joint"));
  }

  /** A source's normal matrix at an epoch so many years on, if it moves in a straight line. */
  private static DMatrixRMaj information(SolvedSource source, double years) {
    DMatrixRMaj inverse = new DMatrixRMaj(5, 5, true, source.covariance());
    CommonOps_DDRM.invert(inverse);
    DMatrixRMaj back = CommonOps_DDRM.identity(5);
    back.set(0, 3, -years);
    back.set(1, 4, -years);
    return CommonOps_DDRM.multTransA(back, CommonOps_DDRM.mult(inverse, back, null), null);
  }

  @ParameterizedTest
  @EnumSource(Keys.KernelType.class)
  @Tag("slow")
  void theSolutionIsThatOfTheDenseJointSystem(Keys.KernelType kernel) throws IOException {
    Run joint =
        jointly(
            later.with(Keys.KERNEL, kernel).with(Keys.TOLERANCE, 1e-5),
            shared.resolve("catalogue.csv"));
    DenseSystem dense = new DenseSystem(joint, folder.resolve("system"));
    assertThat(joint.summary().prior()).isEqualTo(new Summary.Prior(150, 0, 0));
    assertThat(TinyRuns.sources(joint))
        .allSatisfy(
            source ->
                assertThat(Astrometry.NAMES)
                    .allSatisfy(
                        name ->
                            assertThat(dense.correction(source.source().id(), name))
                                .isCloseTo(0, within(2e-3))));
  }

  @Test
  void eachSourceHasTheInformationOfBothMissions() {
    List<SolvedSource> alone =
        TinyRuns.sources(TinyRuns.quick().run(later, folder.resolve("alone")));
    Run joint = jointly(later, shared.resolve("catalogue.csv"));
    Map<String, DMatrixRMaj> sums = new HashMap<>();
    alone.forEach(source -> sums.put(source.source().id(), information(source, 0)));
    earlier.forEachSource(
        source ->
            CommonOps_DDRM.addEquals(
                sums.get(source.source().id()), information(source, YEARS_LATER)));
    joint.forEachSource(
        source -> {
          DMatrixRMaj expected = sums.get(source.source().id());
          CommonOps_DDRM.invert(expected);
          for (int j = 0; j < 5; j++) {
            assertThat(source.formalError(j))
                .isCloseTo(Math.sqrt(expected.get(j, j)), withinPercentage(0.1));
          }
        });
    Summary summary = joint.summary();
    assertThat(summary.rmsErrorUas().get("pmdec"))
        .isLessThan(earlier.summary().rmsErrorUas().get("pmdec") / 10)
        .isCloseTo(summary.rmsFormalErrorUas().get("pmdec"), withinPercentage(25));
  }

  @ParameterizedTest
  @EnumSource(names = {"CG", "HYBRID"})
  void aSourceThatDisagreesWithItsPriorIsFlaggedAndPullsNoOther(Keys.Scheme scheme)
      throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(shared.resolve("catalogue.csv")));
    int dec = List.of(lines.get(0).split(",")).indexOf("dec");
    String[] cells = lines.get(1).split(",", -1);
    cells[dec] = Double.toString(Double.parseDouble(cells[dec]) + 300 / 3.6e6);
    lines.set(1, String.join(",", cells));
    lines.remove(2);
    Run joint =
        jointly(later.with(Keys.SCHEME, scheme), Files.write(folder.resolve("prior.csv"), lines));
    assertThat(joint.summary().prior()).isEqualTo(new Summary.Prior(149, 1, 1));
    assertThat(TinyRuns.sources(joint))
        .allSatisfy(
            source -> {
              if (source.source().id().equals(cells[0])) {
                assertThat(source.primary()).isFalse();
                assertThat(source.quality().priorChi2()).isGreaterThan(1000);
              } else {
                assertThat(source.error()[2]).isCloseTo(0, within(5 * source.formalError(2)));
              }
            });
  }

  @Test
  void aMissionTooShortToStandAloneIsSolved() {
    Run joint = jointly(later.with(Keys.DURATION_YEARS, 0.6), shared.resolve("catalogue.csv"));
    assertThat(joint.summary().converged()).isTrue();
    assertThat(TinyRuns.sources(joint))
        .anyMatch(source -> source.solved() && source.quality().visibilityPeriods() < 5);
    assertThat(joint.summary().rmsErrorUas().get("pmdec"))
        .isLessThan(earlier.summary().rmsErrorUas().get("pmdec") / 3);
  }

  @Test
  void aCatalogueWithoutErrorsIsRefusedBeforeAnyWork() {
    assertThatThrownBy(() -> jointly(later, shared.resolve("truth.csv")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("truth.csv", "error");
    assertThat(folder.resolve("joint/data")).doesNotExist();
  }

  @ParameterizedTest
  @EnumSource(names = {"CG", "HYBRID"})
  void aCrashAfterEveryPassChangesNothing(Keys.Scheme scheme) throws IOException {
    // With the default stop, which under robust weights is the statistical one.
    Scenario scenario =
        later
            .with(Keys.SCHEME, scheme)
            .without(Keys.TOLERANCE)
            .without(Keys.WEIGHTS_TOLERANCE)
            .with(Keys.PRIOR_CATALOGUE, shared.resolve("catalogue.csv").toString());
    Run whole = TinyRuns.quick().run(scenario, folder.resolve("whole"));
    Listener crash =
        new Listener() {
          @Override
          public void iteration(Iteration iteration, double seconds) {
            throw new IllegalStateException("crash");
          }
        };
    Path broken = folder.resolve("broken");
    for (int pass = 0; pass < whole.summary().passes(); pass++) {
      assertThatThrownBy(() -> TinyRuns.quick(crash).run(scenario, broken)).hasMessage("crash");
    }
    assertThat(TinyRuns.quick().run(scenario, broken).summary().passes())
        .isEqualTo(whole.summary().passes());
    assertThat(TinyRuns.catalogue(broken)).isEqualTo(TinyRuns.catalogue(whole.directory()));
  }
}
