package org.sphaera.report.draw;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;

/** Something to paint, in points: about the pixels that it takes on the page. */
public interface Picture {
  int WIDTH = 560;
  int HEIGHT = 360;

  /** Pixels a point, which makes 320 dpi across a journal's column. */
  int DENSITY = 2;

  double COLUMN_METRES = 0.088;

  void paint(Graphics2D graphics);

  /** What it shows, for a reader who cannot see it. */
  String description();

  default byte[] png() {
    BufferedImage image =
        new BufferedImage(DENSITY * WIDTH, DENSITY * HEIGHT, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    graphics.scale(DENSITY, DENSITY);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    paint(graphics);
    graphics.dispose();
    return Png.encode(image, COLUMN_METRES);
  }
}
