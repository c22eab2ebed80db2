package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Triad;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * The catalogue's errors against the inverse of the whole normal matrix, in which the other
 * sources, too, are uncertain. The catalogue takes those as known, so it may only fall short.
 */
class FullInverseTest {
  private static final Scenario SCENARIO =
      TinyRuns.TINY
          .with(Keys.KNOT_INTERVAL_S, 60.0)
          .with(Keys.STRIPS, 3)
          .with(Keys.MAGNITUDE_MIN, 12.0)
          .with(Keys.MAGNITUDE_MAX, 16.0)
          .with(Keys.NOISE_MAGNITUDES, List.of(12.0, 16.0))
          .with(Keys.NOISE_FACTORS, List.of(1.0, 4.0))
          .with(Keys.TOLERANCE, 0.1);

  @TempDir Path folder;

  @Test
  void theAttitudesShareIsMostOfWhatASourcesOwnBlockLacks() throws IOException {
    Path directory = folder.resolve("run");
    List<SolvedSource> own = TinyRuns.sources(TinyRuns.quick().run(SCENARIO, directory));
    Run run = TinyRuns.quick().solve(directory, s -> s.with(Keys.ATTITUDE_IN_ERRORS, true));
    List<SolvedSource> withAttitude = TinyRuns.sources(run);
    run.export(Export.SYSTEM, folder.resolve("system"));
    Map<String, double[]> exact = exactErrors(folder.resolve("system"), own);

    for (int j = 0; j < PARAMETERS; j++) {
      DoubleSummaryStatistics before = ratios(own, exact, j);
      DoubleSummaryStatistics after = ratios(withAttitude, exact, j);
      assertThat(after.getAverage()).isBetween(0.95, 1.0);
      assertThat(1 - after.getAverage()).isLessThan(0.4 * (1 - before.getAverage()));
      assertThat(after.getMin()).isGreaterThan(0.85).isGreaterThan(before.getMin());
      assertThat(after.getMax()).isLessThan(1.04);
    }
  }

  private static DoubleSummaryStatistics ratios(
      List<SolvedSource> sources, Map<String, double[]> exact, int parameter) {
    return sources.stream()
        .mapToDouble(s -> s.formalError(parameter) / exact.get(s.source().id())[parameter])
        .summaryStatistics();
  }

  /** The roots of the inverse's diagonal, in the frame that leaves the sources without rotation. */
  private static Map<String, double[]> exactErrors(Path system, List<SolvedSource> sources)
      throws IOException {
    List<String> owners =
        Files.readAllLines(system.resolve("columns.csv")).stream()
            .skip(1)
            .map(line -> line.split(",")[1])
            .toList();
    DMatrixRMaj matrix = normals(system.resolve("M.mtx"), owners.size());
    // Rows of this weight hold the six rotations to under 0.01 uas.
    double weight = 10;
    DMatrixRMaj rotations = new DMatrixRMaj(6, owners.size());
    for (SolvedSource source : sources) {
      Triad triad = source.astrometry().triad();
      double[] p = {triad.p().x(), triad.p().y(), triad.p().z()};
      double[] q = {triad.q().x(), triad.q().y(), triad.q().z()};
      for (int axis = 0; axis < 6; axis++) {
        int column = owners.indexOf(source.source().id()) + 3 * (axis / 3);
        rotations.set(axis, column, weight * q[axis % 3]);
        rotations.set(axis, column + 1, -weight * p[axis % 3]);
      }
    }
    CommonOps_DDRM.multAddTransA(rotations, rotations, matrix);
    assertThat(CommonOps_DDRM.invertSPD(matrix, matrix)).isTrue();

    Map<String, double[]> errors = new HashMap<>();
    for (SolvedSource source : sources) {
      int first = owners.indexOf(source.source().id());
      errors.put(
          source.source().id(),
          IntStream.range(first, first + PARAMETERS)
              .mapToDouble(i -> Math.sqrt(matrix.get(i, i)))
              .toArray());
    }
    return errors;
  }

  /** M'M, from a Matrix Market file of rows, columns and values. */
  private static DMatrixRMaj normals(Path file, int size) throws IOException {
    DMatrixRMaj normals = new DMatrixRMaj(size, size);
    Map<Double, List<double[]>> rows =
        Files.readAllLines(file).stream()
            .skip(3)
            .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .collect(Collectors.groupingBy(entry -> entry[0]));
    for (List<double[]> row : rows.values()) {
      for (double[] a : row) {
        row.forEach(b -> normals.add((int) a[1] - 1, (int) b[1] - 1, a[2] * b[2]));
      }
    }
    return normals;
  }
}
