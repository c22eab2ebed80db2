package org.sphaera.weights;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sphaera.algebra.LogHistogram;
import org.sphaera.error.Examples;
import org.sphaera.error.Plural;
import org.sphaera.kernel.Quality;

/**
 * Picks out the stars that do not move like single ones: those whose unit weight error is well
 * above that of the stars of their magnitude, and those that need an acceleration.
 */
public final class OddMotions {
  /** The usual limit on Gaia's renormalised unit weight error. */
  private static final double LIMIT = 1.4;

  /**
   * With few measurements chance exceeds the limit, so the goodness of fit must exceed this too.
   */
  private static final double LEAST_GOODNESS = 5;

  /** So many stars tell what is usual. */
  private static final int USUAL = 20;

  /** In bins of two magnitudes, a {@link LogHistogram} of the unit weight errors. */
  private final Map<Integer, double[]> byMagnitude = new HashMap<>();

  private final double[] all = new double[LogHistogram.BINS];
  private final List<Suspect> candidates = new ArrayList<>();
  private long count;

  /** A star that may be picked out. */
  public record Suspect(String id, double magnitude, double unitWeightError, boolean accelerated) {}

  /** {@code quality} is that of the five-parameter fit. */
  public void add(String id, double magnitude, Quality quality, boolean accelerated) {
    double uwe = EpochFit.unitWeightError(quality);
    if (Double.isNaN(uwe)) {
      return;
    }
    count++;
    all[LogHistogram.bin(uwe)]++;
    byMagnitude
        .computeIfAbsent(bin(magnitude), bin -> new double[LogHistogram.BINS])[
        LogHistogram.bin(uwe)]++;
    if (accelerated || (uwe > LIMIT && quality.goodnessOfFit() > LEAST_GOODNESS)) {
      candidates.add(new Suspect(id, magnitude, uwe, accelerated));
    }
  }

  /** The worst first. */
  public List<Suspect> picked() {
    Map<Integer, Double> limits = new HashMap<>();
    byMagnitude.forEach(
        (bin, own) ->
            limits.put(bin, LIMIT * usual(Arrays.stream(own).sum() >= USUAL ? own : all)));
    return candidates.stream()
        .filter(
            star ->
                star.accelerated
                    || star.unitWeightError > limits.getOrDefault(bin(star.magnitude), LIMIT))
        .sorted(Comparator.comparingDouble(star -> -star.unitWeightError))
        .toList();
  }

  /** What was found, if anything. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    List<Suspect> picked = picked();
    if (!picked.isEmpty()) {
      List<String> names =
          picked.stream()
              .limit(5)
              .map(
                  star ->
                      String.format(
                          Locale.ROOT,
                          "%s with %.2f%s",
                          star.id,
                          star.unitWeightError,
                          star.accelerated ? " and an acceleration" : ""))
              .toList();
      notes.add(
          Plural.format(
              (count == 1 ? "The source" : "%,d of the %,d sources")
                  + " {does|do} not move like {a single star|single stars}. By unit weight error, which is 1 for a good fit, {it is|they are} %3$s.",
              picked.size(),
              count,
              Examples.of(picked.size(), names)));
    }
    if (usual(all) > 1.2) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The median unit weight error is %.2f, so the stated errors are too small for most sources, or the attitude or the calibration is off. Only those are picked out that fit far worse than others of their magnitude.",
              usual(all)));
    }
    return notes;
  }

  private static double usual(double[] histogram) {
    return Arrays.stream(histogram).sum() < USUAL
        ? 1
        : Math.max(1, LogHistogram.quantile(histogram, 0, 0.5));
  }

  private static int bin(double magnitude) {
    return Double.isNaN(magnitude) ? Integer.MIN_VALUE : (int) Math.floor(magnitude / 2);
  }
}
