package org.sphaera.report.draw;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.SVGGraphics2D;
import org.w3c.dom.Element;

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

  /** Whether it is made of lines and text, and so worth having as SVG too. */
  default boolean scalable() {
    return true;
  }

  default byte[] svg() {
    try {
      SVGGraphics2D graphics =
          new SVGGraphics2D(
              DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument());
      graphics.setSVGCanvasSize(new Dimension(WIDTH, HEIGHT));
      graphics.getGeneratorContext().setPrecision(2);
      graphics.setColor(Color.WHITE);
      graphics.fillRect(0, 0, WIDTH, HEIGHT);
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      paint(graphics);
      Element root = graphics.getRoot();
      root.setAttribute("viewBox", "0 0 " + WIDTH + " " + HEIGHT);
      StringWriter text = new StringWriter();
      graphics.stream(root, text, false, true);
      // A viewer would fetch the document type that Batik names.
      return text.toString().replaceFirst("(?s)<!DOCTYPE.*?>", "").getBytes(UTF_8);
    } catch (ParserConfigurationException | IOException e) {
      throw new IllegalStateException("an empty document in memory cannot fail", e);
    }
  }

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
    ImageWriter png = ImageIO.getImageWritersByFormatName("png").next();
    IIOMetadata metadata = png.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
    IIOMetadataNode size = new IIOMetadataNode("pHYs");
    String perMetre = "" + Math.round(image.getWidth() / COLUMN_METRES);
    size.setAttribute("pixelsPerUnitXAxis", perMetre);
    size.setAttribute("pixelsPerUnitYAxis", perMetre);
    size.setAttribute("unitSpecifier", "meter");
    IIOMetadataNode tree = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
    tree.appendChild(size);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      metadata.mergeTree(tree.getNodeName(), tree);
      png.setOutput(out);
      png.write(new IIOImage(image, null, metadata));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
