package org.sphaera.statistics;

import java.io.Serializable;
import org.sphaera.algebra.LogHistogram;
import org.sphaera.algebra.Sums;

/**
 * Sums that show whether the primary sources' AL residuals have a pattern by CCD or by spin phase,
 * and how well the typical source fits. Each shard makes one, and they are added in order.
 */
public record ResidualPatterns(double[] values) implements Serializable {
  /** The highest harmonic of the spin phase that is looked for. */
  public static final int ORDERS = 16;

  static final int CCDS = 1 << 12;

  private static final int CHI2 = 0;
  private static final int MEASUREMENTS = 1;
  private static final int FORMAL_WEIGHT = 2;
  private static final int TRANSIT_WEIGHT = 3;
  private static final int TRANSIT_SQUARES = 4;
  private static final int HARMONICS = 5;
  private static final int FITS = HARMONICS + 2 * ORDERS;
  private static final int BY_CCD = FITS + LogHistogram.BINS;

  /** A signal in the residuals, uas, and its size over what noise would give. */
  public record Signal(double sizeUas, double significance) {
    /** From a chi-square of so many degrees of freedom, over measurements of so much weight. */
    static Signal of(double chi2, int free, double weight) {
      return free == 0
          ? new Signal(0, 0)
          : new Signal(
              Math.sqrt(Math.max(0, chi2 - free) / weight), (chi2 - free) / Math.sqrt(2.0 * free));
    }
  }

  public ResidualPatterns() {
    this(new double[BY_CCD + 2 * CCDS]);
  }

  public void add(ResidualPatterns other) {
    Sums.add(other.values, values);
  }

  /** Of the primaries' good measurements, AL and AC, with their formal errors alone. */
  public double chi2() {
    return values[CHI2];
  }

  /** The formal AL error that the primaries' mean weight stands for, uas. */
  public double typicalErrorUas() {
    return Math.sqrt(values[MEASUREMENTS] / values[FORMAL_WEIGHT]);
  }

  /** The median source's AL chi-square for each degree of freedom, without any excess noise. */
  public double medianFit() {
    return LogHistogram.quantile(values, FITS, 0.5);
  }

  /** The RMS of the CCDs' mean residuals, less what noise explains. */
  public Signal byCcd() {
    double chi2 = 0;
    double weight = 0;
    int ccds = 0;
    for (int at = BY_CCD; at < values.length; at += 2) {
      if (values[at + 1] > 0) {
        chi2 += values[at] * values[at] / values[at + 1];
        weight += values[at + 1];
        ccds++;
      }
    }
    return Signal.of(chi2, ccds, weight);
  }

  /** The amplitude of the basic angle's harmonic of an order that the residuals show. */
  public Signal harmonic(int order) {
    double sum =
        StrictMath.hypot(values[HARMONICS + 2 * order - 2], values[HARMONICS + 2 * order - 1]);
    // Each field has half of the amplitude, and a cosine's mean square is another half.
    return new Signal(
        4 * sum / values[TRANSIT_WEIGHT], sum / Math.sqrt(values[TRANSIT_SQUARES] / 2));
  }

  void addSource(double chi2, int alongScan, double formalWeight) {
    values[CHI2] += chi2;
    values[MEASUREMENTS] += alongScan;
    values[FORMAL_WEIGHT] += formalWeight;
  }

  void addFit(double chi2PerDof) {
    values[FITS + LogHistogram.bin(chi2PerDof)]++;
  }

  void addMeasurement(int detector, double weight, double weighted) {
    int at = BY_CCD + 2 * (detector & (CCDS - 1));
    values[at] += weighted;
    values[at + 1] += weight;
  }

  /** Adds a transit's weighted residual, with the sign of its field, at a spin phase. */
  void addTransit(double weight, double weighted, double cos, double sin) {
    values[TRANSIT_WEIGHT] += weight;
    values[TRANSIT_SQUARES] += weighted * weighted;
    double real = weighted;
    double imaginary = 0;
    for (int at = HARMONICS; at < FITS; at += 2) {
      double before = real;
      real = before * cos - imaginary * sin;
      imaginary = before * sin + imaginary * cos;
      values[at] += real;
      values[at + 1] += imaginary;
    }
  }
}
