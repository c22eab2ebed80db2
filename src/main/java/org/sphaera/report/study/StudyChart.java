package org.sphaera.report.study;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.Range;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;
import org.sphaera.report.draw.Axis;
import org.sphaera.report.draw.Chart;
import org.sphaera.report.draw.Palette;
import org.sphaera.report.draw.Picture;

/** One quantity against one varied key: a curve for each setting of the other keys. */
public record StudyChart(StudyQuantity quantity, StudyAxis axis, List<Curve> curves)
    implements Picture {
  private static final BasicStroke SOLID = new BasicStroke(1.8f);
  private static final BasicStroke THIN = new BasicStroke(1f);
  private static final BasicStroke DASHED =
      new BasicStroke(1.4f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 3}, 0);
  private static final Ellipse2D DOT = new Ellipse2D.Double(-3.5, -3.5, 7, 7);
  private static final Line2D SWATCH = new Line2D.Double(-9, 0, 9, 0);

  /** Values that span a larger factor get a logarithmic axis. */
  private static final double LOG_SPAN = 30;

  /** Points in the order of the axis. */
  public record Curve(String name, List<Point> points) {}

  /** What the runs with the value at a place of the axis gave. */
  public record Point(int place, StudyQuantity.Average average) {}

  @Override
  public String description() {
    return quantity.label() + " against " + axis.label();
  }

  @Override
  public void paint(Graphics2D graphics) {
    XYPlot plot = Chart.plot(axis.across(), up());
    LegendItemCollection legend = new LegendItemCollection();
    for (int i = 0; i < curves.size(); i++) {
      Color colour = Palette.CURVES.get(i);
      // Curves stand a little apart where the axis has no scale, lest their points hide each other.
      double shift = axis.ordered() ? 0 : 0.08 * (i - (curves.size() - 1) / 2.0);
      addMeasured(plot, curves.get(i), colour, shift);
      addFormal(plot, curves.get(i), colour, shift);
      if (curves.size() > 1) {
        legend.add(new LegendItem(curves.get(i).name(), null, null, null, DOT, colour));
      }
    }
    Color key = curves.size() > 1 ? Palette.INK : Palette.CURVES.get(0);
    if (averages().anyMatch(average -> Double.isFinite(average.formal()))) {
      legend.add(new LegendItem("from the truth", null, null, null, DOT, key));
      legend.add(new LegendItem("formal", null, null, null, SWATCH, DASHED, key));
    }
    if (averages().anyMatch(average -> !average.converged())) {
      legend.add(new LegendItem("not converged", null, null, null, DOT, Color.WHITE, THIN, key));
    }
    if (Double.isFinite(quantity.ideal())) {
      plot.addRangeMarker(new ValueMarker(quantity.ideal(), Palette.INK, THIN));
    }
    plot.setFixedLegendItems(legend);
    Chart.draw(quantity.title(), plot, graphics);
  }

  private void addMeasured(XYPlot plot, Curve curve, Color colour, double shift) {
    YIntervalSeries series = new YIntervalSeries(curve.name(), false, true);
    for (Point point : curve.points()) {
      double y = point.average().value();
      double bar = Double.isFinite(point.average().error()) ? point.average().error() : 0;
      series.add(axis.position(point.place()) + shift, y, y - bar, y + bar);
    }
    XYErrorRenderer renderer =
        new XYErrorRenderer() {
          @Override
          public Color getItemFillPaint(int row, int item) {
            return curve.points().get(item).average().converged() ? colour : Color.WHITE;
          }
        };
    renderer.setDrawXError(false);
    renderer.setErrorStroke(THIN);
    renderer.setUseFillPaint(true);
    renderer.setDefaultLinesVisible(axis.ordered());
    renderer.setSeriesShape(0, DOT);
    renderer.setSeriesStroke(0, SOLID);
    add(plot, series, renderer, colour);
  }

  private void addFormal(XYPlot plot, Curve curve, Color colour, double shift) {
    boolean joined = axis.ordered() && curve.points().size() > 1;
    YIntervalSeries series = new YIntervalSeries(curve.name(), false, true);
    for (Point point : curve.points()) {
      double y = point.average().formal();
      if (Double.isFinite(y)) {
        series.add(axis.position(point.place()) + shift, y, y, y);
      }
    }
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(joined, !joined);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setSeriesShape(0, SWATCH);
    renderer.setSeriesStroke(0, DASHED);
    renderer.setSeriesOutlineStroke(0, DASHED);
    add(plot, series, renderer, colour);
  }

  private static void add(
      XYPlot plot, YIntervalSeries series, XYLineAndShapeRenderer renderer, Color colour) {
    YIntervalSeriesCollection data = new YIntervalSeriesCollection();
    data.addSeries(series);
    renderer.setSeriesPaint(0, colour);
    int index = plot.getDatasetCount();
    plot.setDataset(index, data);
    plot.setRenderer(index, renderer);
  }

  /** From zero, so that a small change looks small; but about the ideal, where there is one. */
  private ValueAxis up() {
    DoubleSummaryStatistics values =
        averages()
            .flatMapToDouble(
                a ->
                    DoubleStream.of(
                        a.value(),
                        a.formal(),
                        a.value() - a.error(),
                        a.value() + a.error(),
                        quantity.ideal()))
            .filter(Double::isFinite)
            .summaryStatistics();
    Axis linear = Axis.linear(quantity.label());
    if (values.getMin() > 0 && values.getMax() > LOG_SPAN * values.getMin()) {
      Axis log = Axis.log(quantity.label());
      return log.over(log.range(values));
    } else if (Double.isNaN(quantity.ideal())) {
      return linear.over(linear.range(values));
    }
    double least = quantity.ideal() / 10;
    double margin = Math.max(values.getMax() - values.getMin(), least) / 10;
    return linear.over(
        margin == 0
            ? new Range(-1, 1)
            : new Range(
                Math.min(values.getMin() - margin, quantity.ideal() - least),
                Math.max(values.getMax() + margin, quantity.ideal() + least)));
  }

  private Stream<StudyQuantity.Average> averages() {
    return curves.stream().flatMap(curve -> curve.points().stream()).map(Point::average);
  }
}
