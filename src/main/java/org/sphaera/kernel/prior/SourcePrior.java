package org.sphaera.kernel.prior;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Source;

/**
 * What an earlier catalogue says of one source, as five more equations (Michalik et al. 2014).
 *
 * @param normals P: the inverse of its covariance at the run's epoch, 5 x 5, uas and years
 * @param target the correction to the source's starting values that would meet it
 */
public record SourcePrior(double[] normals, double[] target) {
  /** A chi-square of five degrees of freedom exceeds this once in 70,000 times. */
  public static final double CONFLICT = 30;

  /** The chi-square's median. */
  public static final double MEDIAN_CHI2 = 4.35;

  /**
   * The step of the numerical derivatives, uas: far above rounding, and far below any curvature.
   */
  private static final double STEP_UAS = 1e5;

  /** Keeps the normals of a source with few measurements regular, as a share of the prior's. */
  private static final double RIDGE = 1e-9;

  /** A catalogue's star, carried to the epoch of a run's source with its covariance. */
  public static SourcePrior of(PriorStar prior, Source source, double epoch) {
    Astrometry given = prior.star().astrometry();
    // A radial velocity that only the run knows has bent the path since the catalogue's epoch too.
    Astrometry then =
        given.radialMotion() == 0 && !Double.isNaN(source.radialVelocityKmS())
            ? given.withRadialMotion(source.radialRate() * given.parallax())
            : given;
    double years = epoch - prior.star().epoch();
    DMatrixRMaj jacobian = new DMatrixRMaj(PARAMETERS, PARAMETERS);
    for (int j = 0; j < PARAMETERS; j++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double[] step = new double[PARAMETERS];
        step[j] = sign * STEP_UAS;
        double[] now = source.reference().correctionTo(then.corrected(step, 0).propagated(years));
        for (int i = 0; i < PARAMETERS; i++) {
          jacobian.add(i, j, now[i] / (2 * step[j]));
        }
      }
    }
    DMatrixRMaj covariance =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(jacobian, square(prior.covariance()), null), jacobian, null);
    DMatrixRMaj normals = new DMatrixRMaj(PARAMETERS, PARAMETERS);
    CommonOps_DDRM.invertSPD(covariance, normals);
    return new SourcePrior(normals.data, source.reference().correctionTo(then.propagated(years)));
  }

  /**
   * Adds P d to a right-hand side, and returns d'P d; d leads from x, at {@code offset}, to the
   * target.
   */
  public double addResidual(double[] x, int offset, double[] rightHandSide) {
    double squares = 0;
    for (int j = 0; j < PARAMETERS; j++) {
      double sum = 0;
      for (int k = 0; k < PARAMETERS; k++) {
        sum += normals[PARAMETERS * j + k] * (target[k] - x[offset + k]);
      }
      rightHandSide[j] += sum;
      squares += sum * (target[j] - x[offset + j]);
    }
    return squares;
  }

  /**
   * How much the joint fit raises Q above the two separate ones. Where the measurements determine
   * all five parameters, that is D' inverse(C + C_prior) D for the difference D of the two.
   *
   * @param own the normal matrix of the source's measurements
   * @param gradient their right-hand side at x
   */
  public double chi2(double[] own, double[] gradient, double[] x) {
    double[] joint = gradient.clone();
    double squares = addResidual(x, 0, joint);
    return Math.max(0, squares - gain(own, 1, joint) + gain(own, RIDGE, gradient));
  }

  /**
   * How many of a source's five unknowns the prior holds: the trace of P times their covariance.
   */
  public double held(double[] covariance, int offset) {
    double trace = 0;
    for (int i = 0; i < normals.length; i++) {
      trace += normals[i] * covariance[offset + i];
    }
    return trace;
  }

  /** g' inverse(N + share P) g. */
  private double gain(double[] own, double share, double[] gradient) {
    DMatrixRMaj matrix = CommonOps_DDRM.add(square(own), share, square(normals), null);
    DMatrixRMaj solution = new DMatrixRMaj(PARAMETERS, 1);
    DMatrixRMaj vector = DMatrixRMaj.wrap(PARAMETERS, 1, gradient.clone());
    return CommonOps_DDRM.solveSPD(matrix, vector.copy(), solution)
        ? CommonOps_DDRM.dot(vector, solution)
        : 0;
  }

  private static DMatrixRMaj square(double[] values) {
    return DMatrixRMaj.wrap(PARAMETERS, PARAMETERS, values);
  }
}
