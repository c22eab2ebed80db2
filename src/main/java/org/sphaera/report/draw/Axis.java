package org.sphaera.report.draw;

import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.data.Range;

/** What an axis measures, with its unit, and how its range follows from the values. */
public record Axis(String label, Scale scale) {
  private static final int MOST_DECADES_NAMED = 8;

  enum Scale {
    /** Just the values. */
    TIGHT,
    /** The whole numbers from zero. */
    COUNT,
    /** The values and zero, with a margin. */
    LINEAR,
    /** Whole decades. */
    LOG
  }

  public static Axis tight(String label) {
    return new Axis(label, Scale.TIGHT);
  }

  public static Axis count(String label) {
    return new Axis(label, Scale.COUNT);
  }

  public static Axis linear(String label) {
    return new Axis(label, Scale.LINEAR);
  }

  public static Axis log(String label) {
    return new Axis(label, Scale.LOG);
  }

  /** Whether a value has a place on this axis. A diverging run's may be too large for one. */
  boolean shows(double value) {
    return Math.abs(value) < 1e90 && (scale != Scale.LOG || value > 1e-90);
  }

  /** The range for some values that it shows. */
  public Range range(DoubleSummaryStatistics values) {
    double min = values.getMin();
    double max = values.getMax();
    return switch (scale) {
      case TIGHT ->
          max > min
              ? new Range(min - 0.015 * (max - min), max + 0.015 * (max - min))
              : new Range(min - 1, max + 1);
      case COUNT -> new Range(0, max + 0.5);
      case LINEAR ->
          min == 0 && max == 0
              ? new Range(0, 1)
              : new Range(1.06 * Math.min(0, min), 1.06 * Math.max(0, max));
      // A little more than the decades, lest rounding cost them their labels.
      case LOG ->
          new Range(
              0.9 * Math.pow(10, Math.floor(Math.log10(min))),
              1.1 * Math.pow(10, Math.ceil(Math.log10(max))));
    };
  }

  public ValueAxis over(Range range) {
    return styled(scale == Scale.LOG ? logarithmic(range) : even(range), range);
  }

  /** An axis with ticks of its own, under this label and in the report's lettering. */
  public ValueAxis styled(ValueAxis axis, Range range) {
    axis.setRange(range);
    axis.setLabel(label);
    axis.setLabelFont(Palette.TEXT);
    axis.setLabelPaint(Palette.INK);
    axis.setTickLabelFont(Palette.TEXT);
    axis.setTickLabelPaint(Palette.INK);
    axis.setAxisLineVisible(false);
    return axis;
  }

  private static ValueAxis logarithmic(Range range) {
    LogAxis axis = new LogAxis();
    double decades = Math.log10(range.getUpperBound() / range.getLowerBound());
    axis.setTickUnit(new NumberTickUnit(Math.ceil(decades / MOST_DECADES_NAMED)));
    return axis;
  }

  /** With at most eight ticks, at 1, 2 or 5 times a power of ten. */
  private ValueAxis even(Range range) {
    double least = Math.max(range.getLength() / 8, scale == Scale.COUNT ? 1 : 0);
    double decade = Math.pow(10, Math.floor(Math.log10(least)));
    double ratio = least / decade;
    double step = decade * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    String pattern = step < 1e-4 || step > 1e5 ? "0.##E0" : "0.####";
    NumberAxis axis = new NumberAxis();
    axis.setTickUnit(
        new NumberTickUnit(
            step, new DecimalFormat(pattern, new DecimalFormatSymbols(Locale.ROOT))));
    return axis;
  }
}
