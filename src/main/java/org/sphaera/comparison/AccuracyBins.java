package org.sphaera.comparison;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;

/** Sums differences in bins of magnitude, colour and ecliptic latitude. */
public final class AccuracyBins implements Serializable {
  private static final long serialVersionUID = 1;

  public static final String MAGNITUDE = "g_mag";
  public static final String COLOUR = "nu_eff";
  public static final String LATITUDE = "ecliptic_latitude";

  /** The edges of the broad bands of magnitude that summaries and studies quote. */
  private static final double[] BANDS = {-50, 13, 15, 17, 19, 50};

  private static final Vec3 ECLIPTIC_POLE = Triad.at(270 * Units.DEG, 66.5607 * Units.DEG).r();

  private final TreeMap<Integer, Sums[]> byMagnitude = new TreeMap<>();
  private final TreeMap<Integer, Sums[]> byColour = new TreeMap<>();
  private final TreeMap<Integer, Sums[]> byLatitude = new TreeMap<>();

  /** One parameter in one bin. */
  private static final class Sums implements Serializable {
    private static final long serialVersionUID = 1;

    long sources;
    long known;
    long normalised;
    double sum;
    double squares;
    double variances;
    double normalisedSquares;

    void add(double difference, double variance) {
      sources++;
      variances += variance;
      if (!Double.isNaN(difference)) {
        known++;
        sum += difference;
        squares += difference * difference;
        normalised += variance > 0 ? 1 : 0;
        normalisedSquares += variance > 0 ? difference * difference / variance : 0;
      }
    }

    void add(Sums other) {
      sources += other.sources;
      known += other.known;
      normalised += other.normalised;
      sum += other.sum;
      squares += other.squares;
      variances += other.variances;
      normalisedSquares += other.normalisedSquares;
    }

    Accuracy row(String by, double from, double to, int parameter) {
      return new Accuracy(
          by,
          from,
          to,
          sources,
          Astrometry.NAMES.get(parameter),
          sum / (double) known / Units.UAS_PER_MAS,
          Math.sqrt(squares / (double) known) / Units.UAS_PER_MAS,
          variances > 0 ? Math.sqrt(variances / (double) sources) / Units.UAS_PER_MAS : Double.NaN,
          Math.sqrt(normalisedSquares / (double) normalised));
    }
  }

  /** A parameter with an error but no difference counts for the formal errors alone. */
  public void add(Difference source) {
    double latitude =
        StrictMath.asin(Math.max(-1, Math.min(1, source.triad().r().dot(ECLIPTIC_POLE))))
            / Units.DEG;
    add(byMagnitude, source.magnitude(), source);
    add(byColour, 20 * source.nuEff(), source);
    add(byLatitude, Math.min(latitude / 15, 5), source);
  }

  public void addAll(AccuracyBins part) {
    part.byMagnitude.forEach((bin, sums) -> merge(byMagnitude, bin, sums));
    part.byColour.forEach((bin, sums) -> merge(byColour, bin, sums));
    part.byLatitude.forEach((bin, sums) -> merge(byLatitude, bin, sums));
  }

  /** In bins of one magnitude, 0.05 / um and 15 deg. */
  public List<Accuracy> rows() {
    List<Accuracy> rows = new ArrayList<>();
    addRows(MAGNITUDE, byMagnitude, bin -> bin, rows);
    addRows(COLOUR, byColour, bin -> bin / 20.0, rows);
    addRows(LATITUDE, byLatitude, bin -> 15.0 * bin, rows);
    return rows;
  }

  /** In a few broad bands of magnitude, the brightest first. */
  public List<Accuracy> bands() {
    Map<Integer, Sums[]> bands = new TreeMap<>();
    byMagnitude.forEach(
        (magnitude, sums) -> {
          int band =
              (int)
                  Arrays.stream(BANDS, 1, BANDS.length - 1)
                      .filter(edge -> edge <= magnitude)
                      .count();
          merge(bands, band, sums);
        });
    List<Accuracy> rows = new ArrayList<>();
    addRows(MAGNITUDE, bands, band -> BANDS[band], rows);
    return rows;
  }

  /** A band among others. One that holds all sources says nothing of their magnitudes. */
  public static String name(Accuracy band, List<Accuracy> all) {
    return all.stream().allMatch(other -> other.from() == band.from()) ? "all sources" : name(band);
  }

  /** One of the {@link #bands} in words, such as "G < 13". */
  public static String name(Accuracy band) {
    if (band.from() == BANDS[0]) {
      return "G < " + (int) band.to();
    }
    return band.to() == BANDS[BANDS.length - 1]
        ? "G > " + (int) band.from()
        : "G = " + (int) band.from() + " to " + (int) band.to();
  }

  /** The RMS of some rows' values in uas, over the parameters whose names begin so. */
  public static double rmsUas(
      List<Accuracy> rows, String parameters, ToDoubleFunction<Accuracy> part) {
    return Units.UAS_PER_MAS
        * Math.sqrt(
            rows.stream()
                .filter(row -> row.parameter().startsWith(parameters))
                .mapToDouble(part)
                .map(value -> value * value)
                .average()
                .orElse(Double.NaN));
  }

  private static void add(Map<Integer, Sums[]> bins, double place, Difference source) {
    if (Double.isNaN(place)) {
      return;
    }
    Sums[] sums = bin(bins, (int) Math.floor(place));
    for (int j = 0; j < sums.length; j++) {
      if (!Double.isNaN(source.uas()[j]) || source.variance(j) > 0) {
        sums[j].add(source.uas()[j], source.variance(j));
      }
    }
  }

  private static Sums[] bin(Map<Integer, Sums[]> bins, int bin) {
    return bins.computeIfAbsent(
        bin,
        unused -> Stream.generate(Sums::new).limit(Astrometry.PARAMETERS).toArray(Sums[]::new));
  }

  private static void addRows(
      String by, Map<Integer, Sums[]> bins, IntToDoubleFunction edge, List<Accuracy> rows) {
    bins.forEach(
        (bin, sums) -> {
          for (int j = 0; j < sums.length; j++) {
            if (sums[j].sources > 0) {
              rows.add(sums[j].row(by, edge.applyAsDouble(bin), edge.applyAsDouble(bin + 1), j));
            }
          }
        });
  }

  private static void merge(Map<Integer, Sums[]> bins, int bin, Sums[] sums) {
    for (int j = 0; j < sums.length; j++) {
      bin(bins, bin)[j].add(sums[j]);
    }
  }
}
