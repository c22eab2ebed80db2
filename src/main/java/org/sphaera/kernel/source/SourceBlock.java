package org.sphaera.kernel.source;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.prior.SourcePrior;

/**
 * The least-squares equations of one source's five parameters, with everything else held fixed. A
 * row is (east, north, parallaxFactor, east years, north years). The columns may be longer than the
 * count.
 */
public record SourceBlock(
    int count, double[] east, double[] north, double[] parallaxFactor, double[] years) {

  /** The size of a covariance matrix. */
  public static final int MATRIX = PARAMETERS * PARAMETERS;

  /** A parameter whose variance its correlations inflate by more than this is undetermined. */
  private static final double MAX_INFLATION = 1e5;

  /** Writes the inverse of the normal matrix; returns false, writing nothing, if there is none. */
  public boolean invert(double[] weight, double[] covariance, int offset) {
    return invert(weight, null, covariance, offset);
  }

  /** Likewise with the equations of a prior, if there is one. */
  public boolean invert(
      double[] weight, @Nullable SourcePrior prior, double[] covariance, int offset) {
    DMatrixRMaj normals = DMatrixRMaj.wrap(PARAMETERS, PARAMETERS, normals(weight));
    if (prior != null) {
      Sums.add(prior.normals(), normals.data);
    }
    DMatrixRMaj inverse = new DMatrixRMaj(PARAMETERS, PARAMETERS);
    if (!CommonOps_DDRM.invertSPD(normals.copy(), inverse)) {
      return false;
    }
    for (int j = 0; j < PARAMETERS; j++) {
      double inflation = normals.get(j, j) * inverse.get(j, j);
      if (!(inflation > 0 && (prior != null || inflation < MAX_INFLATION))) {
        return false;
      }
    }
    System.arraycopy(inverse.data, 0, covariance, offset, MATRIX);
    return true;
  }

  /** Writes S'W h, and returns h'W h. */
  public double rightHandSide(double[] weight, double[] h, double[] out) {
    double sumEast = 0;
    double sumNorth = 0;
    double sumParallax = 0;
    double driftEast = 0;
    double driftNorth = 0;
    double squares = 0;
    for (int i = 0; i < count; i++) {
      double weighted = weight[i] * h[i];
      double e = weighted * east[i];
      double n = weighted * north[i];
      sumEast += e;
      sumNorth += n;
      sumParallax += weighted * parallaxFactor[i];
      driftEast += e * years[i];
      driftNorth += n * years[i];
      squares += weighted * h[i];
    }
    out[0] = sumEast;
    out[1] = sumNorth;
    out[2] = sumParallax;
    out[3] = driftEast;
    out[4] = driftNorth;
    return squares;
  }

  /** Writes h - S x; {@code out} may be {@code h}. */
  public void subtract(double[] h, double[] x, double[] out) {
    double ra = x[0];
    double dec = x[1];
    double parallax = x[2];
    double pmra = x[3];
    double pmdec = x[4];
    for (int i = 0; i < count; i++) {
      out[i] =
          h[i]
              - (east[i] * (ra + pmra * years[i])
                  + north[i] * (dec + pmdec * years[i])
                  + parallaxFactor[i] * parallax);
    }
  }

  /** Writes the product of the covariance at {@code offset} and a right-hand side. */
  public static void solve(double[] covariance, int offset, double[] rightHandSide, double[] out) {
    for (int j = 0; j < PARAMETERS; j++) {
      double sum = 0;
      for (int k = 0; k < PARAMETERS; k++) {
        sum += covariance[offset + PARAMETERS * j + k] * rightHandSide[k];
      }
      out[j] = sum;
    }
  }

  /** The partial derivative of measurement {@code i} with respect to parameter {@code j}. */
  public double partial(int i, int j) {
    return switch (j) {
      case 0 -> east[i];
      case 1 -> north[i];
      case 2 -> parallaxFactor[i];
      case 3 -> east[i] * years[i];
      default -> north[i] * years[i];
    };
  }

  /** S'W S, by rows. */
  public double[] normals(double[] weight) {
    // Named after the columns: e(ast), n(orth) and f(actor), with a t for each power of the years.
    double ee = 0;
    double en = 0;
    double nn = 0;
    double eet = 0;
    double ent = 0;
    double nnt = 0;
    double eett = 0;
    double entt = 0;
    double nntt = 0;
    for (int i = 0; i < count; i++) {
      double t = years[i];
      double e2 = weight[i] * east[i] * east[i];
      double mixed = weight[i] * east[i] * north[i];
      double n2 = weight[i] * north[i] * north[i];
      ee += e2;
      en += mixed;
      nn += n2;
      eet += e2 * t;
      ent += mixed * t;
      nnt += n2 * t;
      eett += e2 * t * t;
      entt += mixed * t * t;
      nntt += n2 * t * t;
    }
    // A second loop, because one would have more sums than the processor has registers.
    double fe = 0;
    double fn = 0;
    double ff = 0;
    double fet = 0;
    double fnt = 0;
    for (int i = 0; i < count; i++) {
      double f = weight[i] * parallaxFactor[i];
      fe += f * east[i];
      fn += f * north[i];
      ff += f * parallaxFactor[i];
      fet += f * east[i] * years[i];
      fnt += f * north[i] * years[i];
    }
    return new double[] {
      ee, en, fe, eet, ent,
      en, nn, fn, ent, nnt,
      fe, fn, ff, fet, fnt,
      eet, ent, fet, eett, entt,
      ent, nnt, fnt, entt, nntt
    };
  }
}
