package org.sphaera.report.draw;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Encodes PNG. ImageIO copies each row several times, and takes longer than the painting. */
final class Png {
  private static final long SIGNATURE = 0x89504e470d0a1a0aL;
  private static final byte[] EIGHT_BIT_RGB = {8, 2, 0, 0, 0};
  private static final byte METRE = 1;

  /** The flat colours of a figure gain little from a longer search. */
  private static final int EFFORT = 3;

  private Png() {}

  /** Takes an image of {@link BufferedImage#TYPE_INT_RGB}, and its width in print. */
  static byte[] encode(BufferedImage image, double metres) {
    int width = image.getWidth();
    int perMetre = (int) Math.round(width / metres);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(ByteBuffer.allocate(8).putLong(SIGNATURE).array());
    chunk(
        out,
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(image.getHeight()).put(EIGHT_BIT_RGB).array());
    chunk(out, "pHYs", ByteBuffer.allocate(9).putInt(perMetre).putInt(perMetre).put(METRE).array());
    chunk(out, "IDAT", deflate(scanlines(image)));
    chunk(out, "IEND", new byte[0]);
    return out.toByteArray();
  }

  /** Each row starts with a zero, which says that it is not filtered. */
  private static byte[] scanlines(BufferedImage image) {
    int[] row = new int[image.getWidth()];
    byte[] lines = new byte[image.getHeight() * (1 + 3 * row.length)];
    int at = 0;
    for (int y = 0; y < image.getHeight(); y++) {
      image.getRaster().getDataElements(0, y, row.length, 1, row);
      at++;
      for (int rgb : row) {
        lines[at++] = (byte) (rgb >> 16);
        lines[at++] = (byte) (rgb >> 8);
        lines[at++] = (byte) rgb;
      }
    }
    return lines;
  }

  private static byte[] deflate(byte[] bytes) {
    Deflater deflater = new Deflater(EFFORT);
    deflater.setInput(bytes);
    deflater.finish();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    while (!deflater.finished()) {
      out.write(buffer, 0, deflater.deflate(buffer));
    }
    deflater.end();
    return out.toByteArray();
  }

  private static void chunk(ByteArrayOutputStream out, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + 12);
    chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
    CRC32 check = new CRC32();
    check.update(chunk.array(), 4, data.length + 4);
    out.writeBytes(chunk.putInt((int) check.getValue()).array());
  }
}
