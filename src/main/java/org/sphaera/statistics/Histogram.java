package org.sphaera.statistics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;

/** Sums in equal bins from {@code from} to {@code to}; the end bins take all beyond. */
public record Histogram(double from, double to, double[] sums) implements Serializable {

  public Histogram(double from, double to, int bins) {
    this(from, to, new double[bins]);
  }

  /** Passes over what is unknown. */
  public void add(double x, double amount) {
    if (!Double.isNaN(x) && Double.isFinite(amount)) {
      sums[(int) Math.max(0, Math.min(sums.length - 1, (x - from) / width()))] += amount;
    }
  }

  public void addAll(Histogram part) {
    Sums.add(part.sums, sums);
  }

  public double[] centres() {
    return IntStream.range(0, sums.length).mapToDouble(i -> from + (i + 0.5) * width()).toArray();
  }

  /** With unit area; NaN if empty. */
  public double[] density() {
    double area = Arrays.stream(sums).sum() * width();
    return Arrays.stream(sums).map(sum -> sum / area).toArray();
  }

  private double width() {
    return (to - from) / sums.length;
  }
}
