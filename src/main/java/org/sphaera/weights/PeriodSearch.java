package org.sphaera.weights;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.kernel.source.SourceBlock;

/**
 * A periodogram of a source's transits. At each frequency it adds an ellipse to the five
 * parameters: a cosine and a sine, east and north. That is a circular orbit seen from any side.
 */
final class PeriodSearch {
  /** Gaia returns to a star every few weeks, so shorter periods hide among their aliases. */
  private static final double SHORTEST_YEARS = 5 / 365.25;

  /** Trial frequencies within the width of a peak, which is one over the span. */
  private static final int OVERSAMPLING = 5;

  private static final int TERMS = 4;

  private final int count;
  private final double[] years;
  private final double span;

  // All are divided by the transits' errors.
  private final double[] east;
  private final double[] north;
  private final double[] residual;

  /** An orthonormal basis of the five parameters' columns. */
  private final double[][] basis;

  private final double[][] columns;
  private final double[][] shares = new double[TERMS][Astrometry.PARAMETERS];
  private final double[][] root = new double[TERMS][TERMS + 1];

  PeriodSearch(SourceBlock transits, double[] residuals, double[] variance) {
    count = variance.length;
    years = Arrays.copyOf(transits.years(), count);
    span = Arrays.stream(years).max().orElse(0) - Arrays.stream(years).min().orElse(0);
    UnaryOperator<double[]> weighted =
        column ->
            IntStream.range(0, count)
                .mapToDouble(i -> column[i] / Math.sqrt(variance[i]))
                .toArray();
    east = weighted.apply(transits.east());
    north = weighted.apply(transits.north());
    residual = weighted.apply(residuals);
    basis =
        new double[][] {
          east.clone(),
          north.clone(),
          weighted.apply(transits.parallaxFactor()),
          times(east, years),
          times(north, years)
        };
    for (int j = 0; j < basis.length; j++) {
      for (int k = 0; k < j; k++) {
        takeOut(basis[k], basis[j]);
      }
      basis[j] = Sums.scaled(basis[j], 1 / Math.sqrt(dot(basis[j], basis[j])));
      takeOut(basis[j], residual);
    }
    columns = new double[TERMS][count];
  }

  /** The years from the first transit to the last. */
  double span() {
    return span;
  }

  /** The frequency that lowers the chi-square most, 1/yr; NaN if none does. */
  double best() {
    double step = 1 / (OVERSAMPLING * span);
    double[] cos = phases(2 * step, StrictMath::cos);
    double[] sin = phases(2 * step, StrictMath::sin);
    double[] cosStep = phases(step, StrictMath::cos);
    double[] sinStep = phases(step, StrictMath::sin);
    double best = Double.NaN;
    double most = 0;
    for (int k = 2; k * step < 1 / SHORTEST_YEARS; k++) {
      double gain = gain(cos, sin);
      if (gain > most) {
        most = gain;
        best = k * step;
      }
      for (int i = 0; i < count; i++) {
        double next = cos[i] * cosStep[i] - sin[i] * sinStep[i];
        sin[i] = sin[i] * cosStep[i] + cos[i] * sinStep[i];
        cos[i] = next;
      }
    }
    return best;
  }

  /**
   * The chance that noise reaches, anywhere in the search, a peak that has the chance p at one
   * frequency. It counts the upward crossings of that height (Baluev 2008, MNRAS 385, 1279).
   */
  double falseAlarm(double p) {
    double mean = Arrays.stream(years).average().orElse(0);
    double width =
        Math.sqrt(
                4
                    * Math.PI
                    * Arrays.stream(years).map(t -> (t - mean) * (t - mean)).average().orElse(0))
            / SHORTEST_YEARS;
    double floor = Math.max(p, Double.MIN_NORMAL);
    return -StrictMath.expm1(-floor * (1 + width * Math.sqrt(2 - StrictMath.log(floor))));
  }

  /** By Cholesky's method, on what the five parameters leave of the four columns. */
  private double gain(double[] cos, double[] sin) {
    for (int i = 0; i < count; i++) {
      columns[0][i] = east[i] * cos[i];
      columns[1][i] = east[i] * sin[i];
      columns[2][i] = north[i] * cos[i];
      columns[3][i] = north[i] * sin[i];
    }
    double gain = 0;
    for (int j = 0; j < TERMS; j++) {
      for (int b = 0; b < basis.length; b++) {
        shares[j][b] = dot(columns[j], basis[b]);
      }
      double pull = dot(columns[j], residual);
      for (int k = 0; k <= j; k++) {
        double sum = dot(columns[j], columns[k]) - dot(shares[j], shares[k]);
        for (int m = 0; m < k; m++) {
          sum -= root[j][m] * root[k][m];
        }
        root[j][k] = k < j ? sum / root[k][k] : Math.sqrt(sum);
        pull -= k < j ? root[j][k] * root[k][TERMS] : 0;
      }
      root[j][TERMS] = pull / root[j][j];
      gain += root[j][TERMS] * root[j][TERMS];
    }
    return gain;
  }

  private double[] phases(double frequency, DoubleUnaryOperator function) {
    return Arrays.stream(years)
        .map(t -> function.applyAsDouble(2 * Math.PI * frequency * t))
        .toArray();
  }

  private static double[] times(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).toArray();
  }

  private static void takeOut(double[] unit, double[] column) {
    double share = dot(unit, column);
    Arrays.setAll(column, i -> column[i] - share * unit[i]);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
