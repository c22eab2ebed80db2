package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;

/** An exported system, solved by EJML with the frame of the sources held where it is. */
final class DenseSystem {
  private final List<String[]> columns;
  private final DMatrixRMaj normals;
  private final DMatrixRMaj unconstrained;
  private final DMatrixRMaj solution;

  private final Run run;
  private DMatrixRMaj inverted;

  DenseSystem(Run run, Path folder) throws IOException {
    this.run = run;
    run.export(Export.SYSTEM, folder);
    columns =
        Files.readAllLines(folder.resolve("columns.csv")).stream()
            .skip(1)
            .map(line -> line.split(","))
            .toList();
    int size = columns.size();
    normals = new DMatrixRMaj(size, size);
    DMatrixRMaj rightHandSide = new DMatrixRMaj(size, 1);
    double[] h =
        Files.readAllLines(folder.resolve("h.mtx")).stream()
            .skip(3)
            .mapToDouble(Double::parseDouble)
            .toArray();
    List<String> lines = Files.readAllLines(folder.resolve("M.mtx"));
    assertThat(lines.get(2)).isEqualTo(h.length + " " + size + " " + (lines.size() - 3));
    List<double[]> row = new ArrayList<>();
    for (String line : lines.subList(3, lines.size())) {
      double[] entry = Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
      if (!row.isEmpty() && row.get(0)[0] != entry[0]) {
        row.clear();
      }
      row.add(entry);
      int column = (int) entry[1] - 1;
      rightHandSide.add(column, 0, entry[2] * h[(int) entry[0] - 1]);
      for (double[] other : row) {
        normals.add(column, (int) other[1] - 1, entry[2] * other[2]);
        if (other != entry) {
          normals.add((int) other[1] - 1, column, entry[2] * other[2]);
        }
      }
    }
    unconstrained = normals.copy();
    if (!run.scenario().priorsFixFrame()) {
      holdFrame(run);
    }
    solution = solve(rightHandSide);
  }

  /** The least-squares correction to a parameter, in uas. */
  double correction(String sourceId, String parameter) {
    return solution.get(column(sourceId, parameter));
  }

  double standardError(String parameter) {
    return Math.sqrt(inverse().get(column("", parameter), column("", parameter)));
  }

  /** The covariances of all parameters of these sources in the catalogue's frame, uas^2. */
  DMatrixRMaj covariance(List<String> sourceIds) {
    List<SolvedSource> sources = TinyRuns.sources(run);
    List<String> ids = sources.stream().map(source -> source.source().id()).toList();
    int[] all = ids.stream().flatMapToInt(id -> IntStream.of(columnsOf(id))).toArray();
    DMatrixRMaj inverse = CommonOps_DDRM.extract(inverse(), all, all.length, all, all.length, null);
    if (!run.scenario().priorsFixFrame()) {
      DMatrixRMaj projection = WeightedFrame.projection(sources, WeightedFrame.covariances(run));
      inverse =
          CommonOps_DDRM.multTransB(
              CommonOps_DDRM.mult(projection, inverse, null), projection, null);
    }
    int[] wanted =
        sourceIds.stream()
            .flatMapToInt(id -> IntStream.range(5 * ids.indexOf(id), 5 * ids.indexOf(id) + 5))
            .toArray();
    return CommonOps_DDRM.extract(inverse, wanted, wanted.length, wanted, wanted.length, null);
  }

  /** N_s. */
  DMatrixRMaj sourceNormals(String sourceId) {
    return block(columnsOf(sourceId), columnsOf(sourceId));
  }

  private int[] columnsOf(String sourceId) {
    return Astrometry.NAMES.stream().mapToInt(name -> column(sourceId, name)).toArray();
  }

  private DMatrixRMaj block(int[] rows, int[] across) {
    return CommonOps_DDRM.extract(unconstrained, rows, rows.length, across, across.length, null);
  }

  private DMatrixRMaj solve(DMatrixRMaj rightHandSide) {
    DMatrixRMaj x = new DMatrixRMaj(columns.size(), 1);
    assertThat(CommonOps_DDRM.solveSPD(normals.copy(), rightHandSide, x)).isTrue();
    return x;
  }

  private int column(String sourceId, String parameter) {
    return IntStream.range(0, columns.size())
        .filter(i -> columns.get(i)[1].equals(sourceId) && columns.get(i)[2].equals(parameter))
        .findFirst()
        .orElseThrow();
  }

  /** Six more rows, which say that the correction holds no rotation. */
  private void holdFrame(Run run) {
    DMatrixRMaj rotations = new DMatrixRMaj(6, columns.size());
    run.forEachSource(
        source -> {
          Triad triad = source.source().reference().triad();
          int first = column(source.source().id(), "ra");
          double[] p = {triad.p().x(), triad.p().y(), triad.p().z()};
          double[] q = {triad.q().x(), triad.q().y(), triad.q().z()};
          for (int axis = 0; axis < 6; axis++) {
            rotations.set(axis, first + 3 * (axis / 3), q[axis % 3]);
            rotations.set(axis, first + 3 * (axis / 3) + 1, -p[axis % 3]);
          }
        });
    CommonOps_DDRM.multAddTransA(rotations, rotations, normals);
  }

  /** The errors of all sources' parameters in the catalogue's frame and order, uas. */
  double[] errors() {
    DMatrixRMaj all =
        covariance(TinyRuns.sources(run).stream().map(source -> source.source().id()).toList());
    return IntStream.range(0, all.numRows).mapToDouble(i -> Math.sqrt(all.get(i, i))).toArray();
  }

  private DMatrixRMaj inverse() {
    if (inverted == null) {
      inverted = normals.copy();
      assertThat(CommonOps_DDRM.invertSPD(inverted, inverted)).isTrue();
    }
    return inverted;
  }
}
