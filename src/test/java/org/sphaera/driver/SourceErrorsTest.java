package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.bench.BareEngine;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.SourceCovariances;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;

/** The attitude's share in the formal errors, against the dense normal matrix. */
class SourceErrorsTest {
  /** A few bright stars, on which much of the attitude rests. */
  private static final Scenario SCENARIO =
      TinyRuns.TINY
          .with(Keys.KNOT_INTERVAL_S, 30.0)
          .with(Keys.SCALE, 4e-4)
          .with(Keys.DURATION_YEARS, 1.2)
          .with(Keys.SOURCES, 200)
          .with(Keys.CHUNK_KNOTS, 200)
          .with(Keys.MAGNITUDE_MIN, 12.0)
          .with(Keys.MAGNITUDE_MAX, 16.0)
          .with(Keys.NOISE_MAGNITUDES, List.of(12.0, 16.0))
          .with(Keys.NOISE_FACTORS, List.of(1.0, 4.0))
          .with(Keys.TOLERANCE, 0.1)
          .with(Keys.ATTITUDE_IN_ERRORS, true);

  /** What a transit's mean geometry may cost a source; at this scale a transit lasts a day. */
  private static final double NEGLECTED = 0.04;

  @TempDir static Path shared;
  private static Run run;
  private static DenseSystem system;

  @TempDir Path folder;

  @BeforeAll
  static void solve() throws IOException {
    run = TinyRuns.quick().run(SCENARIO, shared.resolve("run"));
    system = new DenseSystem(run, shared.resolve("system"));
  }

  /** Every element, in units of the two errors that it joins. */
  private static void assertClose(double[] actual, DMatrixRMaj expected, double share) {
    for (int i = 0; i < actual.length; i++) {
      int j = i / PARAMETERS;
      int k = i % PARAMETERS;
      double scale = Math.sqrt(expected.get(j, j) * expected.get(k, k));
      assertThat(actual[i]).isCloseTo(expected.get(j, k), within(share * scale));
    }
  }

  private static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    DMatrixRMaj inverse = matrix.copy();
    assertThat(CommonOps_DDRM.invert(inverse)).isTrue();
    return inverse;
  }

  @Test
  void aPrimarysCovarianceIsMarginalisedOverTheAttitude() {
    DoubleSummaryStatistics overExact = new DoubleSummaryStatistics();
    DoubleSummaryStatistics overOwn = new DoubleSummaryStatistics();
    for (SolvedSource source : TinyRuns.sources(run)) {
      DMatrixRMaj own = system.sourceNormals(source.source().id());
      DMatrixRMaj exact =
          inverse(
              CommonOps_DDRM.subtract(own, system.sharedWithAttitude(source.source().id()), null));
      assertClose(source.covariance(), exact, NEGLECTED);
      overExact.accept(source.formalError(PARALLAX) / Math.sqrt(exact.get(PARALLAX, PARALLAX)));
      overOwn.accept(
          source.formalError(PARALLAX) / Math.sqrt(inverse(own).get(PARALLAX, PARALLAX)));
    }
    assertThat(overExact.getAverage()).isCloseTo(1, within(1e-3));
    assertThat(overOwn.getAverage()).isGreaterThan(1.1);
  }

  @Test
  void anyOtherSourceTakesTheAttitudesErrorsAsIndependentOfItsOwn() {
    Run copy = TinyRuns.quick().run(SCENARIO, folder);
    Store store = StoredRun.open(copy.directory()).directory.store();
    int normals = StoredRun.open(copy.directory()).generations().normals();
    SourceFactors factors = store.read(Kind.SOURCE_FACTORS, normals, 0);
    store.write(
        Kind.SOURCE_FACTORS,
        normals,
        0,
        new SourceFactors(factors.covariance(), factors.solved(), new BitSet()));
    Job job = TinyRuns.job(copy);
    new BareEngine(false)
        .run(
            new SourceCovariances(
                job,
                StoredRun.open(copy.directory())
                    .generations()
                    .withState(StoredRun.open(copy.directory()).solution())));

    assertThat(StoredRun.open(copy.directory()).sources(0, false))
        .isNotEmpty()
        .allSatisfy(
            source -> {
              DMatrixRMaj own = inverse(system.sourceNormals(source.source().id()));
              DMatrixRMaj expected = own.copy();
              DMatrixRMaj pulled = system.sharedWithAttitude(source.source().id());
              CommonOps_DDRM.multAdd(CommonOps_DDRM.mult(own, pulled, null), own, expected);
              assertClose(source.covariance(), expected, 0.01);
            });
  }

  @Test
  void aStarThatHasTheAttitudeToItselfGetsTheLargestErrorsRatherThanNone() {
    Run sparse =
        TinyRuns.quick()
            .run(
                SCENARIO
                    .with(Keys.SOURCES, 3)
                    .with(Keys.ALLOW_DEGENERATE, true)
                    .with(Keys.MAX_ITERATIONS, 2),
                folder);
    double[] own =
        StoredRun.open(sparse.directory())
            .directory
            .store()
            .read(
                Kind.SOURCE_FACTORS, StoredRun.open(sparse.directory()).generations().normals(), 0)
            .covariance();
    assertThat(StoredRun.open(sparse.directory()).sources(0, false).get(0).formalError(PARALLAX))
        .isCloseTo(10 * Math.sqrt(own[(PARAMETERS + 1) * PARALLAX]), withinPercentage(1));
  }

  @Test
  void theyCanBeAskedForAfterwardsAndWithAnotherKernel() {
    Scenario plain =
        SCENARIO.without(Keys.ATTITUDE_IN_ERRORS).with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL);
    for (SolvedSource source : TinyRuns.sources(TinyRuns.quick().run(plain, folder))) {
      assertClose(source.covariance(), inverse(system.sourceNormals(source.source().id())), 1e-6);
    }
    Run before = Run.open(folder);
    int passes = before.passes().size();
    double parallaxError = before.summary().rmsErrorUas().get("parallax");
    Run later = TinyRuns.quick().solve(folder, s -> s.with(Keys.ATTITUDE_IN_ERRORS, true));
    assertThat(later.passes()).hasSize(passes);
    assertThat(later.summary().rmsErrorUas()).containsEntry("parallax", parallaxError);
    assertThat(later.summary().rmsFormalErrorUas().get("parallax"))
        .isCloseTo(run.summary().rmsFormalErrorUas().get("parallax"), within(1e-6));
  }

  @Test
  void damagedCovariancesAreMadeAgain() throws IOException {
    Run first = TinyRuns.quick().run(SCENARIO, folder);
    Path file =
        Path.of(
            StoredRun.open(first.directory())
                .directory
                .store()
                .path(Kind.SOURCE_COVARIANCE, StoredRun.open(first.directory()).solution(), 1));
    Files.writeString(file, "junk");
    assertThat(TinyRuns.quick().run(SCENARIO, folder).summary().rmsFormalErrorUas())
        .isEqualTo(run.summary().rmsFormalErrorUas());
  }
}
