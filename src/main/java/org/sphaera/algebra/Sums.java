package org.sphaera.algebra;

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

  /** A new array with a multiple of one. */
  public static double[] scaled(double[] vector, double factor) {
    double[] result = new double[vector.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = factor * vector[i];
    }
    return result;
  }

  public static double dot(double[] a, int aOffset, double[] b, int bOffset, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += a[aOffset + i] * b[bOffset + i];
    }
    return sum;
  }

  /** Over the elements that both have. */
  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, Math.min(a.length, b.length));
  }
}
