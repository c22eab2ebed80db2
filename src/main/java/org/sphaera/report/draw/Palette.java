package org.sphaera.report.draw;

import java.awt.Color;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.util.Arrays;
import java.util.List;
import org.jfree.chart.renderer.PaintScale;
import org.sphaera.error.RunFailedException;
import org.sphaera.scheme.Iteration.Phase;

/** Colours that stay apart under colour blindness, and the lettering. */
public final class Palette {
  public static final Color INK = new Color(0x22272e);
  static final Color GRID = new Color(0, 0, 0, 36);
  static final Color EMPTY = new Color(0xb4b4b4);
  static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
  static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 15);

  /** From Okabe and Ito's set. */
  static final List<Color> LINES = colours(0x0072b2, 0x56b4e9, 0xd55e00, 0x009e73, 0xcc79a7);

  /** The same set, ordered so that the first few differ most. */
  public static final List<Color> CURVES =
      colours(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9);

  /** ColorBrewer's RdBu, from blue to red. */
  public static final List<Color> DIVERGING =
      colours(
          0x053061, 0x2166ac, 0x67a9cf, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xef8a62, 0xb2182b, 0x67001f);

  /** Viridis. */
  public static final List<Color> SEQUENTIAL =
      colours(0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725);

  private Palette() {}

  /** Colours spread evenly over a range, beyond which they saturate. */
  public record Ramp(List<Color> stops, double lower, double upper) implements PaintScale {
    @Override
    public double getLowerBound() {
      return lower;
    }

    @Override
    public double getUpperBound() {
      return upper;
    }

    @Override
    public Color getPaint(double value) {
      if (Double.isNaN(value)) {
        return EMPTY;
      }
      double at = Math.max(0, Math.min(1, (value - lower) / (upper - lower))) * (stops.size() - 1);
      int stop = Math.min((int) at, stops.size() - 2);
      Color a = stops.get(stop);
      Color b = stops.get(stop + 1);
      return new Color(
          mix(a.getRed(), b.getRed(), at - stop),
          mix(a.getGreen(), b.getGreen(), at - stop),
          mix(a.getBlue(), b.getBlue(), at - stop));
    }

    private static int mix(int a, int b, double share) {
      return (int) Math.round(a + share * (b - a));
    }
  }

  /** A Java without fonts, libfreetype or java.desktop throws errors of many kinds. */
  public static void requireFonts() {
    try {
      TEXT.createGlyphVector(new FontRenderContext(null, true, false), "0").getOutline();
    } catch (RuntimeException | Error e) {
      throw new RunFailedException(
          "this Java cannot draw text (%s); use a full JRE, and install fontconfig, libfreetype and a font (on Debian: apt install fontconfig fonts-dejavu-core)"
              .formatted(e),
          e);
    }
  }

  /** Translucent, since JFreeChart paints it over the grid. */
  static Color shade(Phase phase) {
    return new Color(phase == Phase.SI ? 0x24e69f00 : 0x2456b4e9, true);
  }

  private static List<Color> colours(int... rgb) {
    return Arrays.stream(rgb).mapToObj(Color::new).toList();
  }
}
