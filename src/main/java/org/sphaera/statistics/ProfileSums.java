package org.sphaera.statistics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Source;
import org.sphaera.mission.Detector;

/**
 * Sums of the primary sources' AL residuals against magnitude, colour, time, spin phase and CCD.
 * Each shard makes one, and they are added in order.
 */
public record ProfileSums(double[] values) implements Serializable {
  /** What the residuals are binned by. */
  public enum Variable {
    G_MAG(0, -2, 30),
    NU_EFF(1, 1, 2),
    YEAR(2, 0, 1),
    SPIN_PHASE(3, 0, 2 * Math.PI);

    /** Its place in the stored sums. */
    private final int place;

    private final double from;
    private final double to;

    Variable(int place, double from, double to) {
      this.place = place;
      this.from = from;
      this.to = to;
    }

    private int bin(double value) {
      return Math.max(0, Math.min(BINS - 1, (int) ((value - from) / (to - from) * BINS)));
    }
  }

  private static final int BINS = 48;
  private static final int CCDS = (Detector.MAX_INDEX + 1) * (Detector.MAX_INDEX + 1);

  // A bin has the sums of w, w x and w r; then, for a line in x, those of w x x and w x r.
  private static final int W = 0;
  private static final int WX = 1;
  private static final int WR = 2;
  private static final int WXX = 3;
  private static final int WXR = 4;
  private static final int SUMS = 5;

  /** After the bins, each field and CCD has a line in the magnitude, and one in the colour. */
  private static final int LINES = SUMS * 2 * BINS * Variable.values().length;

  public ProfileSums() {
    this(new double[LINES + SUMS * 2 * 2 * CCDS]);
  }

  public void add(ProfileSums other) {
    Sums.add(other.values, values);
  }

  /**
   * Adds a transit's weight and weighted residual; {@code place} is the value that chooses its bin.
   */
  void addTransit(
      Variable variable, int field, double place, double x, double weight, double weighted) {
    add(bins(variable, field) + SUMS * variable.bin(place), x, weight, weighted);
  }

  /** Adds a source's weight and weighted residual on the CCD of a detector. */
  void addCcd(int detector, Source source, double weight, double weighted) {
    int ccd = Detector.row(detector) * (Detector.MAX_INDEX + 1) + Detector.strip(detector);
    // A source without a magnitude still counts for its CCD.
    add(
        line(Variable.G_MAG, Detector.field(detector), ccd),
        Double.isNaN(source.magnitude()) ? 0 : source.magnitude(),
        weight,
        weighted);
    add(line(Variable.NU_EFF, Detector.field(detector), ccd), source.nuEff(), weight, weighted);
  }

  private void add(int at, double x, double weight, double weighted) {
    if (!Double.isNaN(x)) {
      values[at + W] += weight;
      values[at + WX] += weight * x;
      values[at + WR] += weighted;
      values[at + WXX] += weight * x * x;
      values[at + WXR] += weighted * x;
    }
  }

  private static int bins(Variable variable, int field) {
    return SUMS * BINS * (2 * variable.place + field);
  }

  private static int line(Variable variable, int field, int ccd) {
    return LINES + SUMS * (4 * ccd + 2 * field + variable.place);
  }

  /** The profiles that have more than one point. */
  public List<ResidualProfile> profiles() {
    List<ResidualProfile> profiles = new ArrayList<>();
    int[] ccds =
        IntStream.range(0, CCDS)
            .filter(
                ccd ->
                    values[line(Variable.G_MAG, 0, ccd)] + values[line(Variable.G_MAG, 1, ccd)] > 0)
            .toArray();
    for (int field : new int[] {0, 1}) {
      for (Variable variable : Variable.values()) {
        int[] bins = measured(bins(variable, field), SUMS, BINS);
        profiles.add(
            profile(
                variable.name().toLowerCase(Locale.ROOT),
                field,
                Arrays.stream(bins).mapToDouble(at -> values[at + WX] / values[at + W]).toArray(),
                bins));
      }
      int[] seen =
          IntStream.range(0, ccds.length)
              .filter(n -> values[line(Variable.G_MAG, field, ccds[n])] > 0)
              .toArray();
      profiles.add(
          profile(
              "ccd",
              field,
              Arrays.stream(seen).mapToDouble(n -> n + 1).toArray(),
              Arrays.stream(seen).map(n -> line(Variable.G_MAG, field, ccds[n])).toArray()));
    }
    return profiles.stream().filter(profile -> profile.at().length > 1).toList();
  }

  private ResidualProfile profile(String variable, int field, double[] x, int[] bins) {
    return new ResidualProfile(
        variable,
        field == 1,
        x,
        Arrays.stream(bins).mapToDouble(at -> values[at + WR] / values[at + W]).toArray(),
        Arrays.stream(bins).mapToDouble(at -> 1 / Math.sqrt(values[at + W])).toArray());
  }

  private int[] measured(int first, int step, int count) {
    return IntStream.range(0, count)
        .map(n -> first + step * n)
        .filter(at -> values[at + W] > 0)
        .toArray();
  }

  /** How the residuals vary with the magnitude or the colour, as a straight line on each CCD. */
  public ResidualPatterns.Signal slopes(Variable variable) {
    double chi2 = 0;
    double weight = 0;
    int lines = 0;
    for (int at : measured(line(variable, 0, 0), 2 * SUMS, 2 * CCDS)) {
      double mean = values[at + WX] / values[at + W];
      double spread = values[at + WXX] - mean * values[at + WX];
      weight += values[at + W];
      // A variable that all sources share leaves only rounding here.
      if (spread > 1e-8 * values[at + WXX]) {
        chi2 += StrictMath.pow(values[at + WXR] - mean * values[at + WR], 2) / spread;
        lines++;
      }
    }
    return ResidualPatterns.Signal.of(chi2, lines, weight);
  }

  /** Likewise in any shape, but alike on all CCDs of a field. */
  public ResidualPatterns.Signal curve(Variable variable) {
    double chi2 = 0;
    double weight = 0;
    int free = 0;
    for (int field : new int[] {0, 1}) {
      int[] bins = measured(bins(variable, field), SUMS, BINS);
      double total = Arrays.stream(bins).mapToDouble(at -> values[at + W]).sum();
      double mean = Arrays.stream(bins).mapToDouble(at -> values[at + WR]).sum() / total;
      chi2 +=
          Arrays.stream(bins)
              .mapToDouble(
                  at -> values[at + W] * StrictMath.pow(values[at + WR] / values[at + W] - mean, 2))
              .sum();
      weight += total;
      free += Math.max(0, bins.length - 1);
    }
    return ResidualPatterns.Signal.of(chi2, free, weight);
  }

  /** The weighted mean of a variable. */
  public double mean(Variable variable) {
    int[] bins = measured(bins(variable, 0), SUMS, 2 * BINS);
    return Arrays.stream(bins).mapToDouble(at -> values[at + WX]).sum()
        / Arrays.stream(bins).mapToDouble(at -> values[at + W]).sum();
  }
}
