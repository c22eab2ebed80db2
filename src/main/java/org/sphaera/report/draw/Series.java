package org.sphaera.report.draw;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Named points of a chart.
 *
 * @param error of each y, to be drawn as a bar; empty for none
 */
public record Series(String name, Style style, double[] x, double[] y, double[] error) {
  public Series(String name, Style style, double[] x, double[] y) {
    this(name, style, x, y, new double[0]);
  }

  /** How the points are drawn. */
  public enum Style {
    LINE,
    DOTS,
    /** A dashed black line: what theory expects, or what was asked for. */
    GUIDE
  }

  /** Without the points that have no place on the axes, such as NaN, or zero on a log scale. */
  public Series shownOn(Axis across, Axis up) {
    int[] kept =
        IntStream.range(0, x.length).filter(i -> across.shows(x[i]) && up.shows(y[i])).toArray();
    return new Series(
        name,
        style,
        Arrays.stream(kept).mapToDouble(i -> x[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> y[i]).toArray(),
        Arrays.stream(kept).filter(i -> i < error.length).mapToDouble(i -> error[i]).toArray());
  }

  /** The lower ends of the bars for -1, and the upper ones for 1. */
  public double[] bounds(int side) {
    return IntStream.range(0, y.length)
        .mapToDouble(i -> y[i] + (i < error.length ? side * error[i] : 0))
        .toArray();
  }
}
