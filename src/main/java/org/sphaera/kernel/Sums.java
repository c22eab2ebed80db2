package org.sphaera.kernel;

/** Sums of arrays, element by element. */
public final class Sums {
  private Sums() {}

  /** Adds all of {@code from} to {@code to}. */
  public static void add(double[] from, double[] to) {
    add(from, 0, to, 0, from.length);
  }

  public static void add(double[] from, int fromOffset, double[] to, int toOffset, int count) {
    for (int i = 0; i < count; i++) {
      to[toOffset + i] += from[fromOffset + i];
    }
  }

  /** A new array with the sum of two. */
  public static double[] of(double[] first, double[] second) {
    double[] sum = first.clone();
    add(second, sum);
    return sum;
  }

  /** Takes all of {@code what} away from {@code from}, and returns the latter. */
  public static double[] subtract(double[] from, double[] what) {
    for (int i = 0; i < what.length; i++) {
      from[i] -= what[i];
    }
    return from;
  }
}
