package org.sphaera.report.run;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Vec3;
import org.sphaera.report.draw.Series;

/**
 * The correlation of two sources' parallax errors against the angle between them, from a sample.
 */
final class PairCorrelation {
  /** So many sources make fifty million pairs, which take a fraction of a second. */
  private static final int MOST_SOURCES = 10_000;

  private static final int BINS = 60;

  /** Entries of the table that turns a chord into a bin. */
  private static final int CHORDS = 1 << 14;

  /** With fewer pairs a bin's scatter, 0.03, is as large as any correlation. */
  private static final int LEAST_PAIRS = 1000;

  private final long stride;
  private final double[] sample = new double[4 * MOST_SOURCES];
  private long offered;
  private int count;

  PairCorrelation(long sources) {
    stride = (sources - 1) / MOST_SOURCES + 1;
  }

  /** Offers a source, with its parallax error over the formal one. */
  void add(Astrometry position, double normalisedError) {
    if (offered++ % stride == 0 && count < MOST_SOURCES) {
      Vec3 r = position.triad().r();
      System.arraycopy(
          new double[] {r.x(), r.y(), r.z(), normalisedError}, 0, sample, 4 * count++, 4);
    }
  }

  Series series() {
    int[] binOfChord = new int[CHORDS + 1];
    Arrays.setAll(
        binOfChord,
        i ->
            Math.min(
                BINS - 1, (int) (2 * Math.asin(Math.min(1, (i + 0.5) / CHORDS)) / Math.PI * BINS)));
    double[] products = new double[BINS];
    double[] pairs = new double[BINS];
    double squares = 0;
    for (int a = 0; a < 4 * count; a += 4) {
      squares += sample[a + 3] * sample[a + 3];
      for (int b = 0; b < a; b += 4) {
        double cos =
            sample[a] * sample[b] + sample[a + 1] * sample[b + 1] + sample[a + 2] * sample[b + 2];
        int bin = binOfChord[(int) (CHORDS * Math.sqrt(Math.abs(1 - cos) / 2))];
        products[bin] += sample[a + 3] * sample[b + 3];
        pairs[bin]++;
      }
    }
    double variance = squares / count;
    return new Series(
        "pairs of sources",
        Series.Style.LINE,
        IntStream.range(0, BINS).mapToDouble(bin -> (bin + 0.5) * 180 / BINS).toArray(),
        IntStream.range(0, BINS)
            .mapToDouble(
                bin ->
                    pairs[bin] < LEAST_PAIRS ? Double.NaN : products[bin] / pairs[bin] / variance)
            .toArray());
  }
}
