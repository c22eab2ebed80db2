package org.sphaera.comparison;

import java.io.Serializable;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Vec3;

/**
 * Fits a pattern over the sky to one or two parameters of many sources, by weighted least squares
 * without outliers.
 *
 * <p>The differences may scatter far more than their errors say, as they do about a rough starting
 * catalogue. A common excess variance then evens out the weights. An outlier lies over five errors
 * from the pattern, with the errors scaled up to what the median source shows.
 */
final class PatternFit implements Serializable {
  private static final long serialVersionUID = 1;

  private static final double CLIP = 5;
  private static final int MAX_ROUNDS = 12;

  /** So many sources give a median to 3%. */
  private static final int SAMPLE = 5000;

  /** Errors that are too small by up to the root of this still serve as weights. */
  private static final double TOLERATED = 2;

  /** A source is stored as its p, its q, two differences, and their covariance's three elements. */
  private static final int STORED = 11;

  /** What is fitted, and to which parameters. */
  enum Pattern {
    /** dra* = q.e and ddec = -p.e. */
    ORIENTATION(0, 2, 3),
    /** dpmra = q.o + p.g and dpmdec = -p.o + q.g. */
    SPIN_AND_GLIDE(3, 2, 6),
    OFFSET(Astrometry.PARALLAX, 1, 1);

    final int first;
    final int parameters;
    final int unknowns;

    Pattern(int first, int parameters, int unknowns) {
      this.first = first;
      this.parameters = parameters;
      this.unknowns = unknowns;
    }

    /** Writes the two rows of the source that is stored at an offset. */
    void rows(double[] stored, int at, double[] upper, double[] lower) {
      if (this == OFFSET) {
        upper[0] = 1;
        return;
      }
      for (int axis = 0; axis < 3; axis++) {
        upper[axis] = stored[at + 3 + axis];
        lower[axis] = -stored[at + axis];
        if (this == SPIN_AND_GLIDE) {
          upper[3 + axis] = stored[at + axis];
          lower[3 + axis] = stored[at + 3 + axis];
        }
      }
    }
  }

  private final Pattern pattern;
  private final double glideUas;
  private final double[] upper;
  private final double[] lower;
  private double[] stored = new double[STORED];
  private int count;
  private final double[] values;
  private final DMatrixRMaj inverse;
  private double excess;
  private double limit = Double.POSITIVE_INFINITY;
  private double scatter = 1;
  private int used;

  // Of the source last looked at: its weight matrix, and its residuals.
  private double w11;
  private double w12;
  private double w22;
  private double r1;
  private double r2;

  /**
   * {@code glideUas} is the RMS that each component of a glide may have; infinite if it is free.
   */
  PatternFit(Pattern pattern, double glideUas) {
    this.pattern = pattern;
    this.glideUas = glideUas;
    upper = new double[pattern.unknowns];
    lower = new double[pattern.unknowns];
    values = new double[pattern.unknowns];
    inverse = new DMatrixRMaj(pattern.unknowns, pattern.unknowns);
  }

  /** Takes a source, if it has these parameters with errors. */
  void add(Difference source) {
    if (stored.length < STORED * (count + 2)) {
      stored = Arrays.copyOf(stored, STORED * (count + 2 + count / 2));
    }
    count += store(source, STORED * count) ? 1 : 0;
  }

  /** Fits until the outliers stay the same. */
  void solve() {
    for (int round = 0; round < MAX_ROUNDS && count > 0; round++) {
      int before = used;
      double excessBefore = excess;
      fit();
      if (count <= pattern.unknowns) {
        break;
      }
      judge();
      if (used == before && Math.abs(excess - excessBefore) <= 0.01 * excess) {
        break;
      }
    }
    fit();
  }

  int offered() {
    return count;
  }

  /** The sources that are no outliers. */
  int used() {
    return used;
  }

  /** Whether the sources can tell all of the pattern's unknowns apart, and have one to spare. */
  boolean determined() {
    return used > (pattern.unknowns + 1) / pattern.parameters
        && MatrixFeatures_DDRM.rank(inverse, 1e-11 * CommonOps_DDRM.trace(inverse))
            == pattern.unknowns;
  }

  double value(int unknown) {
    return values[unknown];
  }

  /** Scaled up if the sources scatter by more than their errors. */
  double covariance(int i, int j) {
    return scatter * inverse.get(i, j);
  }

  /** The RMS that had to be added to every source's error. */
  double excessUas() {
    return Math.sqrt(excess);
  }

  boolean uses(Difference source) {
    return used > 0 && store(source, STORED * count) && chi2(STORED * count, excess) <= limit;
  }

  /**
   * Writes how each unknown depends on a source's five differences, into rows from {@code row} on.
   */
  void influence(Difference source, double[][] out, int row) {
    if (!uses(source)) {
      return;
    }
    for (int i = 0; i < pattern.unknowns; i++) {
      double ofUpper = 0;
      double ofLower = 0;
      for (int j = 0; j < pattern.unknowns; j++) {
        ofUpper += inverse.get(i, j) * upper[j];
        ofLower += inverse.get(i, j) * lower[j];
      }
      out[row + i][pattern.first] = ofUpper * w11 + ofLower * w12;
      if (pattern.parameters == 2) {
        out[row + i][pattern.first + 1] = ofUpper * w12 + ofLower * w22;
      }
    }
  }

  private boolean store(Difference source, int at) {
    int j = pattern.first;
    boolean pair = pattern.parameters == 2;
    Vec3 p = source.triad().p();
    Vec3 q = source.triad().q();
    double[] row = {
      p.x(),
      p.y(),
      p.z(),
      q.x(),
      q.y(),
      q.z(),
      source.uas()[j],
      pair ? source.uas()[j + 1] : 0,
      source.variance(j),
      pair ? source.covariance()[(Astrometry.PARAMETERS + 1) * j + 1] : 0,
      pair ? source.variance(j + 1) : 1
    };
    System.arraycopy(row, 0, stored, at, STORED);
    return Double.isFinite(row[6] + row[7]) && row[8] > 0 && row[8] * row[10] > row[9] * row[9];
  }

  /** Looks at a source, and returns its squared distance from the pattern, in its errors. */
  private double chi2(int at, double added) {
    pattern.rows(stored, at, upper, lower);
    r1 = stored[at + 6];
    r2 = stored[at + 7];
    for (int i = 0; i < values.length; i++) {
      r1 -= upper[i] * values[i];
      r2 -= lower[i] * values[i];
    }
    double a = stored[at + 8] + added;
    double b = stored[at + 9];
    double c = stored[at + 10] + added;
    double determinant = a * c - b * b;
    w11 = c / determinant;
    w12 = -b / determinant;
    w22 = a / determinant;
    return r1 * (w11 * r1 + w12 * r2) + r2 * (w12 * r1 + w22 * r2);
  }

  private void fit() {
    int n = pattern.unknowns;
    DMatrixRMaj normals = new DMatrixRMaj(n, n);
    DMatrixRMaj gradient = new DMatrixRMaj(n, 1);
    double squares = 0;
    used = 0;
    for (int at = 0; at < STORED * count; at += STORED) {
      double chi2 = chi2(at, excess);
      if (chi2 > limit) {
        continue;
      }
      used++;
      squares += chi2;
      for (int i = 0; i < n; i++) {
        double ofUpper = w11 * upper[i] + w12 * lower[i];
        double ofLower = w12 * upper[i] + w22 * lower[i];
        gradient.data[i] += ofUpper * r1 + ofLower * r2;
        for (int j = 0; j < n; j++) {
          normals.data[n * i + j] += ofUpper * upper[j] + ofLower * lower[j];
        }
      }
    }
    for (int i = 3; i < n; i++) {
      normals.add(i, i, 1 / (glideUas * glideUas));
      gradient.data[i] -= values[i] / (glideUas * glideUas);
    }
    if (used > 0) {
      // The shortest solution, if the sources are too few to fix it.
      CommonOps_DDRM.pinv(normals, inverse);
    }
    DMatrixRMaj step = CommonOps_DDRM.mult(inverse, gradient, null);
    Arrays.setAll(values, i -> values[i] + step.data[i]);
    int dof = pattern.parameters * used - n;
    scatter = dof > 0 ? Math.max(1, (squares - CommonOps_DDRM.dot(step, gradient)) / dof) : 1;
  }

  /** Sets the excess variance and the limit for outliers from the median residual. */
  private void judge() {
    // The median of a few sources is rough, and must not call for an excess by chance.
    double tolerated = TOLERATED * (1 + 6 / Math.sqrt(count));
    excess = 0;
    if (medianRatio(0) > tolerated) {
      double low = 1e-12;
      double high = 1e24;
      while (high > 1.001 * low) {
        double middle = Math.sqrt(low * high);
        if (medianRatio(middle) > tolerated) {
          low = middle;
        } else {
          high = middle;
        }
      }
      excess = high;
    }
    limit = CLIP * CLIP * Math.max(1, medianRatio(excess));
  }

  /** The median chi-square, over what pure noise would give. */
  private double medianRatio(double added) {
    int stride = (count - 1) / SAMPLE + 1;
    double[] sample = new double[(count - 1) / stride + 1];
    Arrays.setAll(sample, i -> chi2(STORED * stride * i, added));
    Arrays.sort(sample);
    return sample[sample.length / 2] / (pattern.parameters == 2 ? 1.386 : 0.455);
  }

  /** A copy that knows each source's {@link #influence}, and has forgotten the sources. */
  PatternFit rule() {
    PatternFit rule = new PatternFit(pattern, glideUas);
    System.arraycopy(values, 0, rule.values, 0, values.length);
    rule.inverse.setTo(inverse);
    rule.excess = excess;
    rule.limit = limit;
    rule.used = used;
    return rule;
  }
}
