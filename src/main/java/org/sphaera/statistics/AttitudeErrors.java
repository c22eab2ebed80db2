package org.sphaera.statistics;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.kernel.operator.TransitOperator.AC;
import static org.sphaera.kernel.operator.TransitOperator.AC_SPLINE;
import static org.sphaera.kernel.operator.TransitOperator.AL;
import static org.sphaera.kernel.operator.TransitOperator.AL_EAST;
import static org.sphaera.kernel.operator.TransitOperator.AL_NORTH;
import static org.sphaera.kernel.operator.TransitOperator.SPAN;
import static org.sphaera.kernel.operator.TransitOperator.WIDTH;
import static org.sphaera.kernel.operator.TransitOperator.YEARS;
import static org.sphaera.kernel.source.SourceBlock.MATRIX;
import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.operator.TransitOperator;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceFactors;

/**
 * Adds the attitude's uncertainty to the covariances of a shard's sources.
 *
 * <p>With C = inverse(N_s), L = A'W S and J = L' inverse(N_a) L, a source's covariance is
 *
 * <pre>
 *   inverse(N_s - J)    for a primary, whose errors the attitude has absorbed in part
 *   C + C J C           for any other
 * </pre>
 *
 * <p>Both are exact if the other sources are known. J is summed over the rows of the {@link
 * TransitOperator}, with their mean geometry, and as if the attitude's errors in different rows
 * were independent. A row is a transit, or part of one that lasts over two knot intervals.
 */
public final class AttitudeErrors {
  /** The attitude's unknowns that a transit depends on. */
  public static final int REACH = 3 * SPAN;

  /** The values a knot in a band of inverse(N_a) that covers a transit. */
  public static final int PER_KNOT = 3 * REACH;

  /** J is too rough to tell a leverage closer to 1; so a primary's errors grow tenfold at most. */
  private static final double MAX_LEVERAGE = 0.99;

  /**
   * In a large run, every so many transits of a primary give its J, if the leverages that they show
   * add up to little. That changes its errors by under a per cent.
   */
  private static final int STRIDE = 4;

  private static final double LITTLE_LEVERAGE = 0.25;

  private final boolean large;
  private final Shard shard;
  private final SourceFactors factors;
  private final TransitOperator transits;
  private final double[] band;

  /** The covariance of a transit's AL and AC right-hand sides on the source; 2 x 2. */
  private final double[] ofGradients = new double[4];

  /** The attitude's and the source's factor of a transit's L, AL and then AC. */
  private final double[][] attitudeRows = new double[2][REACH];

  private final double[][] sourceRows = new double[2][PARAMETERS];

  /** {@code band} is {@link AttitudeBlock#covariance} in the shard's local knot order. */
  public AttitudeErrors(
      Shard shard, SourceFactors factors, TransitOperator transits, double[] band, boolean large) {
    this.large = large;
    this.shard = shard;
    this.factors = factors;
    this.transits = transits;
    this.band = band;
  }

  /** The covariances, laid out as {@link SourceFactors#covariance}. */
  public double[] covariances() {
    double[] all = new double[MATRIX * shard.size()];
    for (int source : factors.solved().stream().toArray()) {
      System.arraycopy(covariance(source).data, 0, all, MATRIX * source, MATRIX);
    }
    return all;
  }

  /**
   * With C = R R', the eigenvalues of R'J R are the leverages h: the shares of the source's weight
   * that the attitude takes. Along each eigenvector the variance grows by 1 / (1 - h), or 1 + h.
   */
  private DMatrixRMaj covariance(int source) {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(true);
    // A solved source's C is positive definite, but for the zeros of a parallax that is held.
    DMatrixRMaj own = factors.of(source);
    int held = factors.holdsParallax(source) ? 1 : 0;
    own.add(Astrometry.PARALLAX, Astrometry.PARALLAX, held);
    cholesky.decompose(own);
    DMatrixRMaj root = cholesky.getT(null);
    root.add(Astrometry.PARALLAX, Astrometry.PARALLAX, -held);
    boolean sampled = large && factors.primary().get(source);
    DMatrixRMaj whitened = Small.between(root, shared(source, sampled ? STRIDE : 1), root);
    if (sampled && CommonOps_DDRM.trace(whitened) > LITTLE_LEVERAGE) {
      whitened = Small.between(root, shared(source, 1), root);
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(true, true);
    eigen.decompose(whitened);
    DMatrixRMaj covariance = Small.square(new double[MATRIX]);
    for (int j = 0; j < PARAMETERS; j++) {
      double leverage = eigen.getEigenvalue(j).real;
      double growth =
          factors.primary().get(source) ? 1 / (1 - Math.min(leverage, MAX_LEVERAGE)) : 1 + leverage;
      DMatrixRMaj direction = CommonOps_DDRM.mult(root, eigen.getEigenVector(j), null);
      CommonOps_DDRM.multAddTransB(growth, direction, direction, covariance);
    }
    return covariance;
  }

  /** J, from every so many rows. */
  private DMatrixRMaj shared(int source, int stride) {
    double[] sum = new double[MATRIX];
    double[] along = sourceRows[0];
    double[] across = sourceRows[1];
    int first = transits.firstRow()[source];
    int end = transits.firstRow()[source + 1];
    int taken = 0;
    for (int row = first; row < end; row += stride, taken++) {
      setRows(WIDTH * row, shard.triads()[source]);
      setCovarianceOfGradients(PER_KNOT * transits.knot()[row]);
      for (int i = 0; i < PARAMETERS; i++) {
        double ofAlong = along[i] * ofGradients[0] + across[i] * ofGradients[2];
        double ofAcross = along[i] * ofGradients[1] + across[i] * ofGradients[3];
        for (int j = 0; j < PARAMETERS; j++) {
          sum[PARAMETERS * i + j] += ofAlong * along[j] + ofAcross * across[j];
        }
      }
    }
    return Small.square(Sums.scaled(sum, (double) (end - first) / Math.max(1, taken)));
  }

  private void setRows(int at, Triad triad) {
    float[] v = transits.rows();
    for (int j = 0; j < SPAN; j++) {
      double across = j < ORDER ? v[at + AC_SPLINE + j] : 0;
      setKnot(attitudeRows[0], j, triad, v[at + AL_EAST + j], v[at + AL_NORTH + j]);
      setKnot(attitudeRows[1], j, triad, across * v[at + AC], across * v[at + AC + 1]);
    }
    for (int kind = 0; kind < 2; kind++) {
      double[] row = sourceRows[kind];
      for (int j = 0; j < 3; j++) {
        row[j] = v[at + (kind == 0 ? AL : AC) + j];
      }
      row[3] = row[0] * v[at + YEARS];
      row[4] = row[1] * v[at + YEARS];
    }
  }

  private static void setKnot(double[] row, int knot, Triad triad, double east, double north) {
    Vec3 rotation = DesignEquations.attitudeRow(triad, east, north);
    row[3 * knot] = rotation.x();
    row[3 * knot + 1] = rotation.y();
    row[3 * knot + 2] = rotation.z();
  }

  private void setCovarianceOfGradients(int first) {
    double[] along = attitudeRows[0];
    double[] across = attitudeRows[1];
    Arrays.fill(ofGradients, 0);
    // A row's last knots may be idle, with a factor of zero, and lie beyond the band's end.
    int reach = REACH;
    while (reach > 0 && along[reach - 1] == 0 && across[reach - 1] == 0) {
      reach--;
    }
    for (int i = 0, at = first; i < reach && at < band.length; i++, at += REACH) {
      // The upper triangle, with half of the diagonal; its transpose is the rest.
      double withAlong = band[at] / 2 * along[i];
      double withAcross = band[at] / 2 * across[i];
      for (int j = i + 1; j < reach; j++) {
        withAlong += band[at + j - i] * along[j];
        withAcross += band[at + j - i] * across[j];
      }
      ofGradients[0] += 2 * along[i] * withAlong;
      ofGradients[1] += along[i] * withAcross + across[i] * withAlong;
      ofGradients[3] += 2 * across[i] * withAcross;
    }
    ofGradients[2] = ofGradients[1];
  }
}
