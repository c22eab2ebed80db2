package org.sphaera.weights;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.numeric.Columns;

/**
 * Columns of a source's equations after the five, each perhaps with a prior about zero.
 *
 * <p>Each column c is fitted by the five first, with the solution g and the remainder e. The terms
 * then solve (E'W E + P) y = E'W R, the five move by -G y, and their covariance gains G cov(y) G'.
 */
final class FurtherTerms {
  static final FurtherTerms NONE = new FurtherTerms(List.of(), new double[0]);

  /** A term whose variance the others inflate by more than this is undetermined. */
  private static final double MAX_INFLATION = 1e10;

  final double[] values;
  final DMatrixRMaj covariance;
  private final List<double[]> columns;
  private final double[] priorWeights;
  private final DMatrixRMaj shares;

  FurtherTerms(List<double[]> columns, double[] priorWeights) {
    this.columns = columns;
    this.priorWeights = priorWeights;
    values = new double[columns.size()];
    covariance = new DMatrixRMaj(values.length, values.length);
    shares = new DMatrixRMaj(values.length, Astrometry.PARAMETERS);
  }

  /** The terms that no prior holds. */
  int free() {
    int free = 0;
    for (double weight : priorWeights) {
      free += weight == 0 ? 1 : 0;
    }
    return free;
  }

  /**
   * Fits the terms to what the five have left, and moves the five and the residuals accordingly.
   *
   * @param five their covariance under these weights
   * @return the fall in chi-square; infinite if the terms are undetermined
   */
  double refit(
      SourceBlock rows, double[] weight, double[] five, double[] residual, double[] solution) {
    int n = values.length;
    if (n == 0) {
      return 0;
    }
    double[][] remainders = new double[n][rows.count()];
    double[] rightHandSide = new double[Astrometry.PARAMETERS];
    double[] share = new double[Astrometry.PARAMETERS];
    DMatrixRMaj normals = new DMatrixRMaj(n, n);
    DMatrixRMaj gradient = new DMatrixRMaj(n, 1);
    double[] whole = new double[n];
    for (int k = 0; k < n; k++) {
      whole[k] = rows.rightHandSide(weight, columns.get(k), rightHandSide);
      SourceBlock.solve(five, 0, rightHandSide, share);
      System.arraycopy(share, 0, shares.data, share.length * k, share.length);
      rows.subtract(columns.get(k), share, remainders[k]);
      gradient.data[k] =
          Columns.weightedDot(weight, remainders[k], residual, rows.count())
              - priorWeights[k] * values[k];
      for (int l = 0; l <= k; l++) {
        double sum =
            Columns.weightedDot(weight, remainders[k], remainders[l], rows.count())
                + (l == k ? priorWeights[k] : 0);
        normals.set(k, l, sum);
        normals.set(l, k, sum);
      }
    }
    if (!CommonOps_DDRM.invertSPD(normals, covariance)
        || IntStream.range(0, n)
            .anyMatch(k -> !(covariance.get(k, k) * whole[k] < MAX_INFLATION))) {
      return Double.POSITIVE_INFINITY;
    }
    DMatrixRMaj step = CommonOps_DDRM.mult(covariance, gradient, null);
    for (int k = 0; k < n; k++) {
      values[k] += step.data[k];
      for (int i = 0; i < rows.count(); i++) {
        residual[i] -= step.data[k] * remainders[k][i];
      }
      for (int j = 0; j < share.length; j++) {
        solution[j] -= step.data[k] * shares.get(k, j);
      }
    }
    Sums.add(
        CommonOps_DDRM.multTransA(shares, CommonOps_DDRM.mult(covariance, shares, null), null).data,
        five);
    return CommonOps_DDRM.dot(step, gradient);
  }
}
