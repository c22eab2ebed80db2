package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.codec.Kind;

/** Each source's own errors, and the way from them to the full ones. */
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
          .with(Keys.TOLERANCE, 0.1);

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
  void theyCanBeAskedForAfterwardsAndWithAnotherKernel() {
    Scenario plain =
        SCENARIO
            .with(Keys.ATTITUDE_IN_ERRORS, false)
            .with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL);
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
