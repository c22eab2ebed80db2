package org.sphaera.mission.numeric;

/** Arithmetic on columns that have a value for each measurement. */
public final class Columns {
  private Columns() {}

  /**
   * The sum of weight times a times b. Four partial sums keep the additions from waiting for each
   * other.
   */
  public static double weightedDot(double[] weight, double[] a, double[] b, int count) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < count - 3; i += 4) {
      first += weight[i] * a[i] * b[i];
      second += weight[i + 1] * a[i + 1] * b[i + 1];
      third += weight[i + 2] * a[i + 2] * b[i + 2];
      fourth += weight[i + 3] * a[i + 3] * b[i + 3];
    }
    for (; i < count; i++) {
      first += weight[i] * a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }
}
