package org.sphaera.report.draw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class PictureTest {
  @Test
  void aPngHasItsPixelsAndItsSizeInPrint() throws IOException {
    byte[] png =
        new Picture() {
          @Override
          public void paint(Graphics2D graphics) {
            graphics.setColor(Color.RED);
            graphics.fillRect(0, 0, 10, 10);
          }

          @Override
          public String description() {
            return "a red corner";
          }
        }.png();

    BufferedImage read = ImageIO.read(new ByteArrayInputStream(png));
    assertThat(List.of(read.getWidth(), read.getRGB(5, 5), read.getRGB(50, 50)))
        .containsExactly(1120, Color.RED.getRGB(), Color.WHITE.getRGB());
    int perMetre =
        ByteBuffer.wrap(png)
            .getInt(new String(png, StandardCharsets.ISO_8859_1).indexOf("pHYs") + 4);
    assertThat(0.0254 * perMetre).isCloseTo(320, within(4.0));
  }
}
