package org.sphaera.driver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.astrometry.Triad;
import org.sphaera.run.StoredRun;
import org.sphaera.store.codec.Kind;

/** The weighted rotator as dense algebra, for sources without outliers. */
final class WeightedFrame {
  private static final double GLIDE_UAS = 5;

  private WeightedFrame() {}

  /** The matrix that takes the fitted rotation out of the five errors of each of these sources. */
  static DMatrixRMaj projection(List<SolvedSource> sources, List<double[]> covariances) {
    int size = 5 * sources.size();
    // The columns are the orientation, the spin and the glide.
    DMatrixRMaj design = new DMatrixRMaj(size, 9);
    DMatrixRMaj weights = new DMatrixRMaj(size, size);
    for (int i = 0; i < sources.size(); i++) {
      Triad triad = sources.get(i).source().reference().triad();
      double[] p = {triad.p().x(), triad.p().y(), triad.p().z()};
      double[] q = {triad.q().x(), triad.q().y(), triad.q().z()};
      for (int first : new int[] {0, 3}) {
        DMatrixRMaj weight =
            CommonOps_DDRM.extract(
                DMatrixRMaj.wrap(5, 5, covariances.get(i)), first, first + 2, first, first + 2);
        CommonOps_DDRM.invert(weight);
        CommonOps_DDRM.scale(sources.get(i).source().frameTarget() == null ? 0 : 1, weight);
        CommonOps_DDRM.insert(weight, weights, 5 * i + first, 5 * i + first);
        for (int axis = 0; axis < 3; axis++) {
          design.set(5 * i + first, first + axis, q[axis]);
          design.set(5 * i + first + 1, first + axis, -p[axis]);
          design.set(5 * i + 3, 6 + axis, p[axis]);
          design.set(5 * i + 4, 6 + axis, q[axis]);
        }
      }
    }
    DMatrixRMaj weighted = CommonOps_DDRM.multTransA(design, weights, null);
    DMatrixRMaj normals = CommonOps_DDRM.mult(weighted, design, null);
    IntStream.range(6, 9).forEach(i -> normals.add(i, i, 1 / (GLIDE_UAS * GLIDE_UAS)));
    CommonOps_DDRM.invert(normals);
    DMatrixRMaj fit = CommonOps_DDRM.mult(normals, weighted, null);
    DMatrixRMaj projection = CommonOps_DDRM.identity(size);
    CommonOps_DDRM.multAdd(
        -1,
        CommonOps_DDRM.extract(design, 0, size, 0, 6),
        CommonOps_DDRM.extract(fit, 0, 6, 0, size),
        projection);
    return projection;
  }

  /** Each source's own covariance, in the order of the catalogue. */
  static List<double[]> covariances(Run run) {
    StoredRun stored = StoredRun.open(run.directory());
    List<double[]> all = new ArrayList<>();
    for (int shard = 0; shard < stored.shards(); shard++) {
      double[] values =
          stored
              .workspace
              .get(Kind.SOURCE_FACTORS, stored.generations().normals(), shard)
              .covariance();
      IntStream.range(0, values.length / 25)
          .forEach(i -> all.add(Arrays.copyOfRange(values, 25 * i, 25 * i + 25)));
    }
    return all;
  }
}
