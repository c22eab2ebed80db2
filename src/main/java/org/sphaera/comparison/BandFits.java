package org.sphaera.comparison;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.EvenSample;
import org.sphaera.algebra.Small;
import org.sphaera.file.Piles;

/**
 * The frame in each band of magnitude, the brightest first. A source without a magnitude is in
 * none.
 */
public final class BandFits {
  /**
   * Where no bands are asked for, these show whether one frame serves all: Gaia measures stars
   * brighter than this in another way.
   */
  private static final List<Double> USUAL_EDGES = List.of(13.0);

  /** Chance exceeds this chi-square of three degrees of freedom once in 100,000 times. */
  private static final double SIGNIFICANT = 26;

  /** A band with fewer sources has errors that are too rough to judge by. */
  public static final int FEWEST = 20;

  private static final List<String> PARTS =
      List.of("orientation", "spin", "glide", "parallax offset");

  public final List<FrameFit> fits;
  private final List<Double> edges;
  private final long[] sources;

  private BandFits(List<Double> edges, List<FrameFit> fits) {
    this.edges = edges;
    this.fits = fits;
    sources = new long[fits.size()];
  }

  /** Settles each band's rule from a sample of the pairs. */
  public static BandFits settled(
      List<Double> asked, Piles<Pair> pairs, Consumer<Difference> alsoVisit) {
    List<Double> edges = asked.isEmpty() ? USUAL_EDGES : asked;
    List<EvenSample<Difference>> samples =
        Stream.generate(() -> new EvenSample<Difference>(FrameFit.SAMPLE))
            .limit(edges.size() + 1L)
            .toList();
    pairs.forEach(
        pair -> {
          alsoVisit.accept(pair.difference());
          band(edges, pair.difference())
              .ifPresent(band -> samples.get(band).add(pair.difference()));
        });
    return new BandFits(
        edges,
        samples.stream()
            .map(sample -> new FrameFit(Double.POSITIVE_INFINITY, sample.values()))
            .toList());
  }

  public OptionalInt band(Difference source) {
    return band(edges, source);
  }

  private static OptionalInt band(List<Double> edges, Difference source) {
    int band = 0;
    while (band < edges.size() && edges.get(band) <= source.magnitude()) {
      band++;
    }
    return Double.isNaN(source.magnitude()) ? OptionalInt.empty() : OptionalInt.of(band);
  }

  public void add(Difference source) {
    band(source)
        .ifPresent(
            band -> {
              sources[band]++;
              fits.get(band).add(source);
            });
  }

  public long sources() {
    return Arrays.stream(sources).sum();
  }

  /** {@code errorsUas} gives those of a band's unknowns. */
  public Comparison.Band result(int band, IntToDoubleFunction errorsUas) {
    return new Comparison.Band(
        band == 0 ? Double.NaN : edges.get(band - 1),
        band == edges.size() ? Double.NaN : edges.get(band),
        sources[band],
        Analysis.parameters(fits.get(band), errorsUas));
  }

  /**
   * In what the bands differ, in words; empty if they agree. What all sources share drops out of a
   * difference, so it is judged with the sources taken as independent.
   */
  public String disagreement() {
    List<String> found = new ArrayList<>();
    for (int part = 0; part < PARTS.size(); part++) {
      double worst = SIGNIFICANT;
      String words = "";
      for (int a = 0; a < fits.size(); a++) {
        for (int b = a + 1; b < fits.size(); b++) {
          DMatrixRMaj step = step(a, b, 3 * part);
          double chi2 = chi2(a, b, 3 * part, step);
          if (chi2 > worst) {
            worst = chi2;
            words =
                String.format(
                    Locale.ROOT,
                    "the %s of %s differs from that of %s by %.1f %s",
                    PARTS.get(part),
                    result(a, i -> 0).name(),
                    result(b, i -> 0).name(),
                    NormOps_DDRM.normF(step),
                    part % 3 == 0 ? "uas" : "uas/yr");
          }
        }
      }
      found.add(words);
    }
    found.removeIf(String::isEmpty);
    return found.isEmpty()
        ? ""
        : "The bands of magnitude disagree, so the frame of all sources is a blend: "
            + String.join(", and ", found)
            + ".";
  }

  private DMatrixRMaj step(int a, int b, int first) {
    return new DMatrixRMaj(
        IntStream.range(first, Math.min(first + 3, FrameFit.NAMES.size()))
            .mapToDouble(i -> fits.get(a).value(i) - fits.get(b).value(i))
            .toArray());
  }

  private double chi2(int a, int b, int first, DMatrixRMaj step) {
    int n = step.numRows;
    DMatrixRMaj covariance = new DMatrixRMaj(n, n);
    for (FrameFit fit : List.of(fits.get(a), fits.get(b))) {
      if (fit.used(first) < FEWEST || !fit.determined(first)) {
        return 0;
      }
      Arrays.setAll(
          covariance.data,
          at -> covariance.data[at] + fit.covariance(first + at / n, first + at % n));
    }
    return Small.between(step, Cholesky.of(covariance).inverse(), step).get(0);
  }
}
