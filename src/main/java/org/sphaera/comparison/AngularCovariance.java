package org.sphaera.comparison;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sphaera.algebra.EvenSample;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;

/**
 * The covariance of two sources' parallax differences against the angle between them: the mean of
 * the products of the differences about the offset, each pair weighted by its inverse variances.
 */
final class AngularCovariance implements Serializable {
  private static final long serialVersionUID = 1;

  /** So many sources make fifty million pairs, which take a fraction of a second. */
  static final int MOST_SOURCES = 10_000;

  /** Entries of the table that turns half a chord into a bin. */
  private static final int CHORDS = 1 << 15;

  private static final double[] EDGES_DEG =
      DoubleStream.concat(
              DoubleStream.of(0, 0.125, 0.25, 0.5, 1, 2),
              IntStream.rangeClosed(1, 60).mapToDouble(i -> 3 * i))
          .toArray();

  private final EvenSample<Difference> sample;

  AngularCovariance(int mostSources) {
    sample = new EvenSample<>(mostSources);
  }

  void add(Difference source) {
    if (!Double.isNaN(source.uas()[Astrometry.PARALLAX])) {
      sample.add(source);
    }
  }

  void addAll(AngularCovariance part) {
    sample.addAll(part.sample);
  }

  /** The bins that have pairs, without the fit's outliers. */
  List<Comparison.Pairs> bins(FrameFit fit) {
    double excess = fit.excessUas(FrameFit.OFFSET);
    double[] s =
        sample.values().stream()
            .filter(fit::usesParallax)
            .flatMapToDouble(
                source -> {
                  Vec3 r = source.triad().r();
                  double weight = 1 / (source.variance(Astrometry.PARALLAX) + excess * excess);
                  return DoubleStream.of(
                      r.x(),
                      r.y(),
                      r.z(),
                      weight,
                      weight * (source.uas()[Astrometry.PARALLAX] - fit.value(FrameFit.OFFSET)));
                })
            .toArray();
    byte[] binOfChord = binOfChord();
    double[] products = new double[EDGES_DEG.length];
    double[] weights = new double[EDGES_DEG.length];
    long[] pairs = new long[EDGES_DEG.length];
    double chi2 = 0;
    for (int a = 0; a < s.length; a += 5) {
      chi2 += s[a + 4] * s[a + 4] / s[a + 3];
      for (int b = 0; b < a; b += 5) {
        double cos = s[a] * s[b] + s[a + 1] * s[b + 1] + s[a + 2] * s[b + 2];
        int bin = binOfChord[(int) (CHORDS * Math.sqrt(Math.abs(1 - cos) / 2))];
        products[bin] += s[a + 4] * s[b + 4];
        weights[bin] += s[a + 3] * s[b + 3];
        pairs[bin]++;
      }
    }
    double scatter = Math.max(1, 5 * chi2 / s.length);
    double perMas = Units.UAS_PER_MAS * Units.UAS_PER_MAS;
    return IntStream.range(0, pairs.length)
        .filter(bin -> pairs[bin] > 0)
        .mapToObj(
            bin ->
                new Comparison.Pairs(
                    EDGES_DEG[bin],
                    EDGES_DEG[bin + 1],
                    pairs[bin],
                    products[bin] / weights[bin] / perMas,
                    scatter / Math.sqrt(weights[bin]) / perMas))
        .toList();
  }

  private static byte[] binOfChord() {
    byte[] bins = new byte[CHORDS + 1];
    for (byte bin = 1; bin < EDGES_DEG.length - 1; bin++) {
      Arrays.fill(
          bins,
          (int) Math.round(CHORDS * StrictMath.sin(EDGES_DEG[bin] * Units.DEG / 2)),
          bins.length,
          bin);
    }
    return bins;
  }
}
