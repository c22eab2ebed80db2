package org.sphaera.comparison;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;

/**
 * Fits a pattern over the sky to one or two parameters of many sources, by weighted least squares
 * without outliers.
 *
 * <p>The differences may scatter far more than their errors say, as they do about a rough starting
 * catalogue. A common excess variance then evens out the weights. An outlier lies over five errors
 * from the pattern, with the errors scaled up to what the median source shows.
 *
 * <p>A sample of the sources settles the pattern, the excess and the limit for outliers. Under that
 * rule all sources are then summed, in any number of parts.
 */
final class PatternFit implements Serializable {
  private static final long serialVersionUID = 1;

  private static final double CLIP = 5;
  private static final int MAX_ROUNDS = 12;

  /** So many sources give a median to 3%. */
  private static final int SAMPLE = 5000;

  /** Errors that are too small by up to the root of this still serve as weights. */
  private static final double TOLERATED = 2;

  /** From so many sources on, a sample may not be all of them. */
  private static final int MANY = 100;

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

    /** Writes a source's two rows. */
    void rows(Triad triad, double[] upper, double[] lower) {
      if (this == OFFSET) {
        upper[0] = 1;
        return;
      }
      put(triad.q(), 1, upper, 0);
      put(triad.p(), -1, lower, 0);
      if (this == SPIN_AND_GLIDE) {
        put(triad.p(), 1, upper, 3);
        put(triad.q(), 1, lower, 3);
      }
    }

    private static void put(Vec3 v, double sign, double[] row, int at) {
      row[at] = sign * v.x();
      row[at + 1] = sign * v.y();
      row[at + 2] = sign * v.z();
    }
  }

  private final Pattern pattern;
  private final double glideUas;
  private final double[] upper;
  private final double[] lower;

  private final double[] values;
  private final DMatrixRMaj inverse;
  private double excess;
  private double limit = Double.POSITIVE_INFINITY;
  private double scatter = 1;
  private long used;
  private long offered;

  /**
   * Whether the pattern is only a sample's, whose own error must not make an outlier of a precise
   * source.
   */
  private boolean rough;

  // The sums about the pattern as it stands.
  private final DMatrixRMaj normals;
  private final DMatrixRMaj gradient;
  private double squares;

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
    normals = inverse.createLike();
    gradient = new DMatrixRMaj(pattern.unknowns, 1);
  }

  /** Sums a source, if it has these parameters with errors and is no outlier. */
  void add(Difference source) {
    if (!has(source)) {
      return;
    }
    offered++;
    double chi2 = chi2(source, excess);
    if (isOutlier(chi2)) {
      return;
    }
    used++;
    squares += chi2;
    int n = pattern.unknowns;
    for (int i = 0; i < n; i++) {
      double ofUpper = w11 * upper[i] + w12 * lower[i];
      double ofLower = w12 * upper[i] + w22 * lower[i];
      gradient.data[i] += ofUpper * r1 + ofLower * r2;
      for (int j = 0; j < n; j++) {
        normals.data[n * i + j] += ofUpper * upper[j] + ofLower * lower[j];
      }
    }
  }

  /** Adds the sums of a {@link #copy}. */
  void addAll(PatternFit part) {
    offered += part.offered;
    used += part.used;
    squares += part.squares;
    Sums.add(part.normals.data, normals.data);
    Sums.add(part.gradient.data, gradient.data);
  }

  /** Fits a sample until its outliers stay the same. */
  void settle(List<Difference> all) {
    List<Difference> sample = all.stream().filter(this::has).toList();
    for (int round = 0; round < MAX_ROUNDS && !sample.isEmpty(); round++) {
      long before = used;
      double excessBefore = excess;
      clear();
      sample.forEach(this::add);
      solve();
      if (sample.size() <= pattern.unknowns) {
        break;
      }
      judge(sample);
      if (used == before && Math.abs(excess - excessBefore) <= 0.01 * excess) {
        break;
      }
    }
    rough = used >= MANY;
    clear();
  }

  long offered() {
    return offered;
  }

  /** The sources that are no outliers. */
  long used() {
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
    return has(source) && !isOutlier(chi2(source, excess));
  }

  /** Takes the pattern out of a source's five differences. */
  void subtract(Triad triad, double[] uas) {
    pattern.rows(triad, upper, lower);
    for (int i = 0; i < values.length; i++) {
      uas[pattern.first] -= upper[i] * values[i];
      uas[pattern.first + pattern.parameters - 1] -= lower[i] * values[i];
    }
  }

  boolean rejects(Difference source) {
    return has(source) && !uses(source);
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

  private boolean has(Difference source) {
    int j = pattern.first;
    int k = j + pattern.parameters - 1;
    double b = j == k ? 0 : source.covariance()[Astrometry.PARAMETERS * j + k];
    return Double.isFinite(source.uas()[j] + source.uas()[k])
        && source.variance(j) > 0
        && source.variance(j) * source.variance(k) > b * b;
  }

  /** Of the source last looked at. */
  private boolean isOutlier(double chi2) {
    if (!(chi2 > limit) || !rough) {
      return chi2 > limit;
    }
    double doubt = 0;
    for (int i = 0; i < upper.length; i++) {
      for (int j = 0; j < upper.length; j++) {
        doubt += covariance(i, j) * (w11 * upper[i] * upper[j] + w22 * lower[i] * lower[j]);
      }
    }
    return chi2 > limit * (1 + doubt);
  }

  /** Looks at a source, and returns its squared distance from the pattern, in its errors. */
  private double chi2(Difference source, double added) {
    pattern.rows(source.triad(), upper, lower);
    int j = pattern.first;
    boolean pair = pattern.parameters == 2;
    r1 = source.uas()[j];
    r2 = pair ? source.uas()[j + 1] : 0;
    for (int i = 0; i < values.length; i++) {
      r1 -= upper[i] * values[i];
      r2 -= lower[i] * values[i];
    }
    double a = source.variance(j) + added;
    double b = pair ? source.covariance()[(Astrometry.PARAMETERS + 1) * j + 1] : 0;
    double c = pair ? source.variance(j + 1) + added : 1;
    double determinant = a * c - b * b;
    w11 = c / determinant;
    w12 = -b / determinant;
    w22 = a / determinant;
    return r1 * (w11 * r1 + w12 * r2) + r2 * (w12 * r1 + w22 * r2);
  }

  private void clear() {
    normals.zero();
    gradient.zero();
    squares = 0;
    used = 0;
    offered = 0;
  }

  /** Moves the pattern to the least squares of what has been added. */
  void solve() {
    int n = pattern.unknowns;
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
    long dof = pattern.parameters * used - n;
    scatter =
        dof > 0 ? Math.max(1, (squares - CommonOps_DDRM.dot(step, gradient)) / (double) dof) : 1;
  }

  /** Sets the excess variance and the limit for outliers from the median residual. */
  private void judge(List<Difference> sample) {
    // The median of a few sources is rough, and must not call for an excess by chance.
    double tolerated = TOLERATED * (1 + 6 / Math.sqrt(sample.size()));
    excess = 0;
    if (medianRatio(sample, 0) > tolerated) {
      double low = 1e-12;
      double high = 1e24;
      while (high > 1.001 * low) {
        double middle = Math.sqrt(low * high);
        if (medianRatio(sample, middle) > tolerated) {
          low = middle;
        } else {
          high = middle;
        }
      }
      excess = high;
    }
    limit = CLIP * CLIP * Math.max(1, medianRatio(sample, excess));
  }

  /** The median chi-square, over what pure noise would give. */
  private double medianRatio(List<Difference> sample, double added) {
    int stride = (sample.size() - 1) / SAMPLE + 1;
    double[] chi2 = new double[(sample.size() - 1) / stride + 1];
    Arrays.setAll(chi2, i -> chi2(sample.get(stride * i), added));
    Arrays.sort(chi2);
    return chi2[chi2.length / 2] / (pattern.parameters == 2 ? 1.386 : 0.455);
  }

  /** With the same rule, and no sums. */
  PatternFit copy() {
    PatternFit copy = new PatternFit(pattern, glideUas);
    System.arraycopy(values, 0, copy.values, 0, values.length);
    copy.inverse.setTo(inverse);
    copy.excess = excess;
    copy.limit = limit;
    copy.scatter = scatter;
    copy.rough = rough;
    return copy;
  }
}
