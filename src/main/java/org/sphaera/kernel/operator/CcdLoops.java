package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.LinearModel.PER_INTERVAL;
import static org.sphaera.mission.numeric.Fma.fma;

import org.sphaera.kernel.operator.LinearModel.CellTerms;
import org.sphaera.kernel.operator.LinearModel.Rows;
import org.sphaera.mission.numeric.Simd;

/**
 * The loops of the {@link LinearModel} over the CCDs of one source's transits. {@link
 * VectorCcdLoops} does the same arithmetic for four CCDs at once, and agrees bit for bit.
 *
 * <p>An array with a value for each measurement must be as long as {@link #room} says. An AC
 * measurement lies among its transit's AL ones, and is to be given no weight or value here.
 */
class CcdLoops {
  /** A transit's sums are taken in so many parts: measurement n goes into part n mod 4. */
  static final int LANES = 4;

  /** A transit's shift has the terms 1, u, u^2, u^3, u^4, A, u A, B and u B; see {@link #cube}. */
  static final int TERMS = 9;

  final LinearModel model;

  /** The source's first measurement within the shard, and how many it has. */
  int first;

  int count;
  int transits;

  /** Where each transit begins among the source's measurements, and the count at the end. */
  int[] start = new int[1];

  /** Each measurement's position u, in knot intervals. */
  double[] position = new double[0];

  /** Each AL measurement's weight. */
  double[] weight = position;

  /** {@link #TERMS} places for each transit: the coefficients that a loop takes. */
  double[] coefficients = position;

  /** Likewise the sums that a loop leaves, each in {@link #LANES} parts. */
  double[] parts = position;

  CcdLoops(LinearModel model) {
    this.model = model;
  }

  /** The quickest loops that this JVM has. */
  static CcdLoops of(LinearModel model) {
    return Simd.ENABLED ? new VectorCcdLoops(model) : new CcdLoops(model);
  }

  /** The cube of a positive number, and 0 for any other. A is that of u - 1, and B of u - 2. */
  static double cube(double x) {
    return (x + Math.abs(x)) * (x * x * 0.5);
  }

  /** Turns to a source. */
  final void select(int source) {
    Rows along = model.along();
    int firstRow = along.first()[source];
    first = model.firstMeasurement()[source];
    count = model.firstMeasurement()[source + 1] - first;
    transits = along.first()[source + 1] - firstRow;
    if (position.length < count + LANES) {
      position = new double[2 * count + LANES];
      weight = position.clone();
    }
    if (start.length <= transits) {
      start = new int[2 * transits + 1];
      coefficients = new double[TERMS * start.length];
      parts = new double[LANES * coefficients.length];
    }
    for (int transit = 0; transit < transits; transit++) {
      start[transit + 1] = along.index()[firstRow + transit] - first;
    }
    takePositions(0);
  }

  /** This array, or a new one if it is too short for the source. */
  final double[] room(double[] values) {
    return values.length < position.length ? new double[position.length] : values;
  }

  /** Takes the selected source's part of the shard's weights. */
  final void useWeights(int source, float[] all) {
    // No vectors here: a second shape of FloatVector slows VectorTransitLoops fourfold on JDK 17.
    for (int i = 0; i < count; i++) {
      weight[i] = all[first + i];
    }
    Rows across = model.across();
    for (int row = across.first()[source]; row < across.first()[source + 1]; row++) {
      weight[across.index()[row] - first] = 0;
    }
  }

  /** One of a transit's sums, as the last loop left it. */
  final double sum(int transit, int term) {
    int at = LANES * (TERMS * transit + term);
    return (parts[at] + parts[at + 1]) + (parts[at + 2] + parts[at + 3]);
  }

  void takePositions(int from) {
    char[] packed = model.position();
    for (int i = from; i < count; i++) {
      position[i] = (short) packed[first + i] * (1.0 / PER_INTERVAL);
    }
  }

  /** Writes the sum of each transit's terms times its coefficients. */
  void evaluate(double[] out) {
    double[] c = coefficients;
    for (int transit = 0; transit < transits; transit++) {
      int at = TERMS * transit;
      int i = start[transit];
      // A transit is a few measurements long. A do loop keeps the compiler from unrolling for more.
      do {
        double u = position[i];
        double sum = fma(fma(c[at + 4], u, c[at + 3]), u, c[at + 2]);
        sum = fma(fma(sum, u, c[at + 1]), u, c[at]);
        sum = fma(fma(c[at + 6], u, c[at + 5]), cube(u - 1), sum);
        out[i] = fma(fma(c[at + 8], u, c[at + 7]), cube(u - 2), sum);
      } while (++i != start[transit + 1]);
    }
  }

  /** Sums the weights times e times the first two terms. */
  void sumWeighted(double[] e) {
    for (int transit = 0; transit < transits; transit++) {
      for (int lane = 0; lane != LANES; lane++) {
        double zeroth = 0;
        double moment = 0;
        int i = start[transit] + lane;
        for (int left = (start[transit + 1] - i + LANES - 1) / LANES;
            left != 0;
            left--, i += LANES) {
          double value = weight[i] * e[i];
          zeroth += value;
          moment = fma(value, position[i], moment);
        }
        parts[LANES * TERMS * transit + lane] = zeroth;
        parts[LANES * (TERMS * transit + 1) + lane] = moment;
      }
    }
  }

  /** Writes the weights times (a + b u - e), with a and b each transit's first coefficients. */
  void weighDifference(double[] e, double[] out) {
    for (int transit = 0; transit < transits; transit++) {
      double a = coefficients[TERMS * transit];
      double b = coefficients[TERMS * transit + 1];
      int i = start[transit];
      do {
        out[i] = weight[i] * (fma(b, position[i], a) - e[i]);
      } while (++i != start[transit + 1]);
    }
  }

  /** Sums t times each of the terms. */
  void sumMoments(double[] t) {
    for (int transit = 0; transit < transits; transit++) {
      for (int lane = 0; lane != LANES; lane++) {
        sumMoments(t, start[transit] + lane, start[transit + 1], LANES * TERMS * transit + lane);
      }
    }
  }

  private void sumMoments(double[] t, int from, int end, int at) {
    double m0 = 0;
    double m1 = 0;
    double m2 = 0;
    double m3 = 0;
    double m4 = 0;
    double m5 = 0;
    double m6 = 0;
    double m7 = 0;
    double m8 = 0;
    for (int left = (end - from + LANES - 1) / LANES, i = from; left != 0; left--, i += LANES) {
      double u = position[i];
      double once = t[i] * u;
      double twice = once * u;
      double thrice = twice * u;
      double a = cube(u - 1);
      double b = cube(u - 2);
      m0 += t[i];
      m1 += once;
      m2 += twice;
      m3 += thrice;
      m4 = fma(thrice, u, m4);
      m5 = fma(t[i], a, m5);
      m6 = fma(once, a, m6);
      m7 = fma(t[i], b, m7);
      m8 = fma(once, b, m8);
    }
    parts[at] = m0;
    parts[at + LANES] = m1;
    parts[at + 2 * LANES] = m2;
    parts[at + 3 * LANES] = m3;
    parts[at + 4 * LANES] = m4;
    parts[at + 5 * LANES] = m5;
    parts[at + 6 * LANES] = m6;
    parts[at + 7 * LANES] = m7;
    parts[at + 8 * LANES] = m8;
  }

  /**
   * Adds each measurement's cell terms times their parameters' values.
   *
   * @param values with idle places at the end, so that four can be read from any parameter on
   */
  final void addFromCells(CellTerms terms, double[] values, double[] out) {
    int[] parameter = terms.parameter();
    long[] packed = terms.packed();
    double u0 = terms.unitUas()[0];
    double u1 = terms.unitUas()[1];
    double u2 = terms.unitUas()[2];
    double u3 = terms.unitUas()[3];
    for (int i = 0; i < count; i++) {
      long four = packed[first + i];
      // Many effects concern one direction or one class of stars only.
      if (four != 0) {
        int at = parameter[first + i];
        out[i] +=
            fma(u0 * values[at], (short) four, u1 * values[at + 1] * (short) (four >> 16))
                + fma(
                    u2 * values[at + 2], (short) (four >> 32), u3 * values[at + 3] * (four >> 48));
      }
    }
  }

  /** Adds t times each measurement's cell terms to their parameters' sums. */
  void addToCells(CellTerms terms, double[] t, double[] sums) {
    for (int term = 0; term < CellTerms.TERMS; term++) {
      if (terms.unitUas()[term] != 0) {
        addToCells(terms, term, t, sums);
      }
    }
  }

  private void addToCells(CellTerms terms, int term, double[] t, double[] sums) {
    int[] parameter = terms.parameter();
    long[] packed = terms.packed();
    double unit = terms.unitUas()[term];
    for (int i = 0; i < count; i++) {
      long four = packed[first + i];
      if (four != 0) {
        int at = parameter[first + i] + term;
        sums[at] = fma((short) (four >> (Short.SIZE * term)) * unit, t[i], sums[at]);
      }
    }
  }
}
