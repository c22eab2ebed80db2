package org.sphaera.report.draw;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Named points of a chart. */
public record Series(String name, Style style, double[] x, double[] y) {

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
        Arrays.stream(kept).mapToDouble(i -> y[i]).toArray());
  }
}
