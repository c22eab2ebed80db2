package org.sphaera.report.draw;

import static org.sphaera.kernel.operator.TransitOperator.WIDTH;
import static org.sphaera.statistics.CellMedians.FINEST_LEVEL;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.jfree.chart.axis.AxisLocation;
import org.jfree.chart.text.TextUtils;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.Range;
import org.sphaera.astrometry.Healpix;
import org.sphaera.report.draw.HammerAitoff.Position;

/**
 * Values on nested HEALPix cells, in equatorial coordinates, above a colour bar.
 *
 * @param title for the top left corner
 * @param remark for the top right corner
 * @param quantity with its unit
 */
public record SkyMap(
    String title, String remark, String quantity, double[] cells, Palette.Ramp ramp)
    implements Picture {
  private static final int ACROSS = 520;
  private static final int DOWN = ACROSS / 2;
  private static final int LEFT = (WIDTH - ACROSS) / 2;
  private static final int TOP = 28;
  private static final int OUTSIDE = -1;

  /** The finest cell under each pixel. In nested order, it gives the coarser ones by division. */
  private static final int[] PIXELS = locatePixels(DENSITY * ACROSS, DENSITY * DOWN);

  @Override
  public String description() {
    return "map of the sky, coloured by %s from %s to %s. %s"
        .formatted(quantity, Numbers.brief(ramp.lower()), Numbers.brief(ramp.upper()), remark);
  }

  @Override
  public void paint(Graphics2D graphics) {
    graphics.drawImage(sky(), LEFT, TOP, ACROSS, DOWN, null);
    graphics.setColor(Palette.GRID);
    graphics.setStroke(new BasicStroke(0.6f));
    for (int ra = -120; ra <= 120; ra += 60) {
      double meridian = ra;
      graphics.draw(curve(t -> new Position(meridian, 90 * t)));
    }
    for (int dec = -60; dec <= 60; dec += 30) {
      double parallel = dec;
      graphics.draw(curve(t -> new Position(180 * t, parallel)));
    }
    graphics.setColor(Palette.INK);
    graphics.setStroke(new BasicStroke(1));
    graphics.draw(new Ellipse2D.Double(LEFT, TOP, ACROSS, DOWN));
    graphics.setFont(Palette.TITLE);
    TextUtils.drawAlignedString(title, graphics, 10, 22, TextAnchor.BASELINE_LEFT);
    graphics.setFont(Palette.TEXT);
    TextUtils.drawAlignedString(remark, graphics, WIDTH - 10, 22, TextAnchor.BASELINE_RIGHT);
    paintColourBar(graphics);
  }

  private BufferedImage sky() {
    int[] colours = Arrays.stream(cells).mapToInt(value -> ramp.getPaint(value).getRGB()).toArray();
    int finestPerCell = Healpix.cells(FINEST_LEVEL) / cells.length;
    int white = Color.WHITE.getRGB();
    int[] rgb = new int[PIXELS.length];
    Arrays.setAll(rgb, i -> PIXELS[i] == OUTSIDE ? white : colours[PIXELS[i] / finestPerCell]);
    BufferedImage sky =
        new BufferedImage(DENSITY * ACROSS, DENSITY * DOWN, BufferedImage.TYPE_INT_RGB);
    sky.getRaster().setDataElements(0, 0, sky.getWidth(), sky.getHeight(), rgb);
    return sky;
  }

  private void paintColourBar(Graphics2D graphics) {
    PaintScaleLegend bar =
        new PaintScaleLegend(
            ramp, Axis.tight(quantity).over(new Range(ramp.lower(), ramp.upper())));
    bar.setPosition(RectangleEdge.BOTTOM);
    bar.setAxisLocation(AxisLocation.BOTTOM_OR_LEFT);
    bar.setStripWidth(11);
    bar.setSubdivisionCount(200);
    bar.setBackgroundPaint(null);
    Rectangle2D area = new Rectangle2D.Double(50, TOP + DOWN + 10, WIDTH - 100, 60);
    bar.draw(graphics, area);
  }

  /** The line through the positions for arguments from -1 to 1. */
  private static Path2D curve(DoubleFunction<Position> positions) {
    Path2D path = new Path2D.Double();
    for (int step = -30; step <= 30; step++) {
      Point2D point = HammerAitoff.project(positions.apply(step / 30.0));
      double x = LEFT + ACROSS * (1 + point.getX()) / 2;
      double y = TOP + DOWN * (1 - point.getY()) / 2;
      if (path.getCurrentPoint() == null) {
        path.moveTo(x, y);
      } else {
        path.lineTo(x, y);
      }
    }
    return path;
  }

  private static int[] locatePixels(int width, int height) {
    int[] cells = new int[width * height];
    for (int i = 0; i < cells.length; i++) {
      int row = i / width;
      Position at =
          HammerAitoff.invert((2.0 * (i % width) + 1) / width - 1, 1 - (2.0 * row + 1) / height);
      cells[i] = at == null ? OUTSIDE : Healpix.cell(FINEST_LEVEL, at.ra(), at.dec());
    }
    return cells;
  }

  @Override
  public boolean scalable() {
    return false;
  }
}
