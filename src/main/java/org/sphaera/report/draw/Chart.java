package org.sphaera.report.draw;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.LegendItem;
import org.jfree.chart.LegendItemCollection;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.IntervalMarker;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYErrorRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.HorizontalAlignment;
import org.jfree.chart.ui.Layer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.Range;
import org.jfree.data.xy.DefaultIntervalXYDataset;
import org.sphaera.report.draw.Series.Style;
import org.sphaera.scheme.Iteration;
import org.sphaera.scheme.Iteration.Phase;

/**
 * Series on two axes, painted by JFreeChart.
 *
 * @param shaded the passes whose phases are shaded, if the chart runs over passes
 */
public record Chart(String title, Frame frame, List<Series> series, List<Iteration> shaded)
    implements Picture {

  /** The axes, which the runs of a comparison share. */
  public record Frame(Axis x, Range xRange, Axis y, Range yRange) {}

  /**
   * A chart for each list of series, on common axes; none for one that has nothing but guides to
   * show. The other arguments give each chart's title and passes by its place.
   */
  public static List<Optional<Chart>> alike(
      Axis x,
      Axis y,
      List<List<Series>> all,
      IntFunction<String> title,
      IntFunction<List<Iteration>> shaded) {
    List<List<Series>> shown =
        all.stream()
            .map(
                some ->
                    some.stream()
                        .map(one -> one.shownOn(x, y))
                        .filter(one -> one.x().length > 0)
                        .toList())
            .map(
                some ->
                    some.stream().allMatch(one -> one.style() == Style.GUIDE)
                        ? List.<Series>of()
                        : some)
            .toList();
    DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
    DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
    for (int i = 0; i < shown.size(); i++) {
      for (Series one : shown.get(i)) {
        Arrays.stream(one.x()).forEach(xs);
        DoubleStream.concat(Arrays.stream(one.bounds(-1)), Arrays.stream(one.bounds(1)))
            .forEach(ys);
        shaded.apply(i).forEach(iteration -> xs.accept(iteration.pass()));
      }
    }
    return IntStream.range(0, shown.size())
        .mapToObj(
            i ->
                Optional.of(shown.get(i))
                    .filter(some -> !some.isEmpty())
                    .map(
                        some ->
                            new Chart(
                                title.apply(i),
                                new Frame(x, x.range(xs), y, y.range(ys)),
                                some,
                                shaded.apply(i))))
        .toList();
  }

  @Override
  public String description() {
    return "%s against %s, for %s"
        .formatted(
            frame.y().label(),
            frame.x().label(),
            series.stream().map(Series::name).collect(Collectors.joining(", ")));
  }

  @Override
  public void paint(Graphics2D graphics) {
    XYPlot plot = plot(frame.x().over(frame.xRange()), frame.y().over(frame.yRange()));
    for (int i = 0; i < series.size(); i++) {
      Series one = series.get(i);
      DefaultIntervalXYDataset points = new DefaultIntervalXYDataset();
      points.addSeries(
          one.name(),
          new double[][] {one.x(), one.x(), one.x(), one.y(), one.bounds(-1), one.bounds(1)});
      plot.setDataset(i, points);
      plot.setRenderer(i, renderer(one, Palette.LINES.get(i % Palette.LINES.size())));
    }
    LegendItemCollection legend = plot.getLegendItems();
    shade(plot, legend);
    plot.setFixedLegendItems(legend);
    draw(title, plot, graphics);
  }

  /** An empty plot in the report's style. */
  public static XYPlot plot(ValueAxis x, ValueAxis y) {
    XYPlot plot = new XYPlot();
    plot.setDomainAxis(x);
    plot.setRangeAxis(y);
    plot.setDomainGridlinesVisible(false);
    plot.setRangeGridlinePaint(Palette.GRID);
    plot.setRangeGridlineStroke(new BasicStroke(0.5f));
    plot.setOutlinePaint(Palette.INK);
    return plot;
  }

  /** Paints a plot with its title and legend. */
  public static void draw(String title, XYPlot plot, Graphics2D graphics) {
    JFreeChart chart = new JFreeChart(title, Palette.TITLE, plot, true);
    chart.setBackgroundPaint(null);
    chart.setPadding(new RectangleInsets(6, 0, 2, 10));
    chart.getTitle().setPaint(Palette.INK);
    chart.getTitle().setHorizontalAlignment(HorizontalAlignment.LEFT);
    chart.getTitle().setPadding(0, 10, 4, 0);
    chart.getLegend().setItemFont(Palette.TEXT);
    chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 2, 2, 8));
    chart.draw(graphics, new Rectangle2D.Double(0, 0, Picture.WIDTH, Picture.HEIGHT));
  }

  private static XYLineAndShapeRenderer renderer(Series series, Color colour) {
    XYErrorRenderer renderer = new XYErrorRenderer();
    renderer.setDrawXError(false);
    renderer.setDrawYError(series.error().length > 0);
    renderer.setCapLength(0);
    renderer.setErrorStroke(new BasicStroke(0.8f));
    boolean guide = series.style() == Style.GUIDE;
    boolean dots = series.style() == Style.DOTS || (series.x().length == 1 && !guide);
    renderer.setDefaultLinesVisible(!dots);
    renderer.setDefaultShapesVisible(dots);
    renderer.setDrawSeriesLineAsPath(true);
    renderer.setLegendLine(new Line2D.Double(-9, 0, 9, 0));
    renderer.setSeriesShape(0, new Ellipse2D.Double(-2.2, -2.2, 4.4, 4.4));
    renderer.setSeriesPaint(0, guide ? Palette.INK : colour);
    renderer.setSeriesStroke(
        0,
        new BasicStroke(
            guide ? 1.2f : 1.8f,
            guide ? BasicStroke.CAP_BUTT : BasicStroke.CAP_ROUND,
            BasicStroke.JOIN_ROUND,
            1,
            guide ? new float[] {5, 3} : null,
            0));
    return renderer;
  }

  private void shade(XYPlot plot, LegendItemCollection legend) {
    int start = 0;
    for (int end = 1; end <= shaded.size(); end++) {
      Phase phase = shaded.get(start).phase();
      if (end == shaded.size() || shaded.get(end).phase() != phase) {
        IntervalMarker band = new IntervalMarker(start + 0.5, end + 0.5, Palette.shade(phase));
        band.setAlpha(1);
        band.setOutlinePaint(null);
        plot.addDomainMarker(band, Layer.BACKGROUND);
        start = end;
      }
    }
    if (shaded.stream().anyMatch(pass -> !pass.exact())) {
      BasicStroke dotted =
          new BasicStroke(
              0.7f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {1.5f, 2}, 0);
      shaded.stream()
          .filter(Iteration::exact)
          .forEach(
              pass ->
                  plot.addDomainMarker(
                      new ValueMarker(pass.pass(), Color.DARK_GRAY, dotted), Layer.BACKGROUND));
      legend.add(
          new LegendItem(
              "exact pass", null, null, null, new Line2D.Double(0, -7, 0, 7), dotted, Color.BLACK));
    }
    for (Phase phase : shaded.stream().map(Iteration::phase).distinct().toList()) {
      Rectangle2D swatch = new Rectangle2D.Double(-6, -6, 12, 12);
      legend.add(
          new LegendItem(
              phase.name(),
              null,
              null,
              null,
              swatch,
              Palette.shade(phase),
              new BasicStroke(0.5f),
              Color.GRAY));
    }
  }
}
