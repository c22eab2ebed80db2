package org.sphaera.report.draw;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class PngTest {
  @Test
  void imageIoReadsBackEveryPixel() throws IOException {
    int[] pixels = new Random(1).ints(301 * 200).map(rgb -> rgb | 0xff000000).toArray();
    BufferedImage image = new BufferedImage(301, 200, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, 301, 200, pixels, 0, 301);
    BufferedImage read = ImageIO.read(new ByteArrayInputStream(Png.encode(image, 0.088)));
    assertThat(read.getRGB(0, 0, 301, 200, null, 0, 301)).isEqualTo(pixels);
  }
}
