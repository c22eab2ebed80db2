package org.sphaera.weights;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.sphaera.algebra.Sums;
import org.sphaera.error.Examples;
import org.sphaera.error.Plural;
import org.sphaera.kernel.Quality;

/**
 * Picks out the stars that do not move like single ones: those whose unit weight error is well
 * above that of the stars of their magnitude, and those that need an acceleration or a period. It
 * counts them all, and remembers the worst.
 */
public final class OddMotions implements Serializable {
  private static final long serialVersionUID = 1;

  /** The usual limit on Gaia's renormalised unit weight error. */
  private static final double LIMIT = 1.4;

  /**
   * With few measurements chance exceeds the limit, so the goodness of fit must exceed this too.
   */
  private static final double LEAST_GOODNESS = 5;

  /** So many stars tell what is usual. */
  private static final int USUAL = 20;

  private static final int REMEMBERED = 100;

  /** Unit weight errors are counted in steps of a per cent. */
  private static final double STEP = 0.01;

  // What is counted in a step.
  private static final int ALL = 0;
  private static final int POOR = 1;
  private static final int CURVED = 2;

  /** By bin of two magnitudes, and then by step. */
  private final TreeMap<Integer, TreeMap<Integer, double[]>> counts = new TreeMap<>();

  private final TreeMap<Integer, List<Suspect>> worst = new TreeMap<>();

  /**
   * A star that may be picked out.
   *
   * @param poor whether the five-parameter fit is worse than chance allows
   * @param curved whether it needs an acceleration or a period
   * @param shard where a run has it
   */
  public record Suspect(
      String id, double magnitude, double unitWeightError, boolean poor, boolean curved, int shard)
      implements Serializable {
    /** {@code quality} is that of the five-parameter fit. */
    public Suspect(String id, double magnitude, Quality quality, boolean curved, int shard) {
      this(
          id,
          magnitude,
          EpochFit.unitWeightError(quality),
          EpochFit.unitWeightError(quality) > LIMIT && quality.goodnessOfFit() > LEAST_GOODNESS,
          curved,
          shard);
    }
  }

  public void add(Suspect star) {
    if (!Double.isNaN(star.unitWeightError)) {
      count(
          bin(star.magnitude),
          step(star.unitWeightError),
          new double[] {1, star.poor && !star.curved ? 1 : 0, star.curved ? 1 : 0});
      if (star.poor || star.curved) {
        remember(star);
      }
    }
  }

  public void addAll(OddMotions part) {
    part.counts.forEach((bin, steps) -> steps.forEach((step, more) -> count(bin, step, more)));
    part.worst.values().forEach(stars -> stars.forEach(this::remember));
  }

  /** The test that picks a star out, once all have been added. */
  public Predicate<Suspect> verdict() {
    Map<Integer, Integer> least = new HashMap<>();
    counts.keySet().forEach(bin -> least.put(bin, leastStep(bin)));
    return star ->
        star.curved
            || (star.poor
                && step(star.unitWeightError) >= least.getOrDefault(bin(star.magnitude), 0));
  }

  /** The worst of those that are picked out, worst first. */
  public List<Suspect> picked() {
    return worst.values().stream()
        .flatMap(List::stream)
        .filter(verdict())
        .sorted(Comparator.comparingDouble(star -> -star.unitWeightError))
        .toList();
  }

  /** What was found, if anything. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    long count = (long) total(counts.values(), ALL);
    long odd =
        (long)
            (total(counts.values(), CURVED)
                + counts.entrySet().stream()
                    .mapToDouble(
                        bin ->
                            total(List.of(bin.getValue().tailMap(leastStep(bin.getKey()))), POOR))
                    .sum());
    if (odd > 0) {
      List<String> names =
          picked().stream()
              .limit(5)
              .map(
                  star ->
                      String.format(
                          Locale.ROOT,
                          "%s with %.2f%s",
                          star.id,
                          star.unitWeightError,
                          star.curved ? " and a curved path" : ""))
              .toList();
      notes.add(
          Plural.format(
              (count == 1 ? "The source" : "%,d of the %,d sources")
                  + " {does|do} not move like {a single star|single stars}. By unit weight error, which is 1 for a good fit, {it is|they are} %3$s.",
              odd,
              count,
              Examples.of(odd, names)));
    }
    if (usual(counts.values()) > 1.2) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The median unit weight error is %.2f, so the stated errors are too small for most sources, or the attitude or the calibration is off. Only those are picked out that fit far worse than others of their magnitude.",
              usual(counts.values())));
    }
    return notes;
  }

  private void count(int bin, int step, double[] more) {
    Sums.add(
        more,
        counts
            .computeIfAbsent(bin, unused -> new TreeMap<>())
            .computeIfAbsent(step, unused -> new double[more.length]));
  }

  private void remember(Suspect star) {
    List<Suspect> stars = worst.computeIfAbsent(bin(star.magnitude), unused -> new ArrayList<>());
    stars.add(star);
    if (stars.size() > 2 * REMEMBERED) {
      stars.sort(Comparator.comparingDouble(other -> -other.unitWeightError));
      stars.subList(REMEMBERED, stars.size()).clear();
    }
  }

  private int leastStep(int bin) {
    List<TreeMap<Integer, double[]>> own = List.of(Objects.requireNonNull(counts.get(bin)));
    return step(LIMIT * usual(total(own, ALL) >= USUAL ? own : counts.values()));
  }

  /** The median unit weight error, but at least 1. */
  private static double usual(Collection<? extends Map<Integer, double[]>> bins) {
    Map<Integer, Double> merged = new TreeMap<>();
    bins.forEach(
        steps -> steps.forEach((step, counted) -> merged.merge(step, counted[ALL], Double::sum)));
    double total = total(bins, ALL);
    double below = 0;
    for (Map.Entry<Integer, Double> step : merged.entrySet()) {
      below += step.getValue();
      if (2 * below >= total && total >= USUAL) {
        return Math.max(1, StrictMath.exp(STEP * (step.getKey() + 0.5)));
      }
    }
    return 1;
  }

  private static double total(Collection<? extends Map<Integer, double[]>> bins, int what) {
    return bins.stream()
        .flatMap(steps -> steps.values().stream())
        .mapToDouble(counted -> counted[what])
        .sum();
  }

  private static int step(double unitWeightError) {
    return (int) Math.floor(StrictMath.log(Math.max(STEP, unitWeightError)) / STEP);
  }

  private static int bin(double magnitude) {
    return Double.isNaN(magnitude) ? Integer.MIN_VALUE : (int) Math.floor(magnitude / 2);
  }
}
