package org.sphaera.weights;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Healpix;

/**
 * Chooses the sources that the iteration runs on, from a stream of any length.
 *
 * <p>The attitude's variance, where a cell of the sky is in view, goes as one over the weight W of
 * the cell's primaries. A further source of weight w lowers it by 1 / W - 1 / (W + w). The sources
 * that gain most are taken, which fills all cells to about the same weight.
 */
public final class SampleChoice {
  /** Cells are as small as leaves each at least so many sources. */
  private static final int PER_CELL = 4;

  private static final int FINEST_LEVEL = 13;
  private static final double JITTER = 1e-3;

  /** One place in so many goes to the frame's sources, which are often too faint to be chosen. */
  private static final int FOR_FRAME = 16;

  /**
   * And one in so many to the sources that the effects rest on, if they may depend on a source's
   * kind.
   */
  private static final int FOR_VARIETY = 3;

  private final int limit;
  private final Set<String> earlier;
  private final int level;
  private final Ranking ofFrame;
  private final Ranking ofAnyKind;
  private final Ranking byWeight;

  /**
   * A source that could be primary.
   *
   * @param weight the mean of its AL measurements', 1 / uas^2
   * @param leverage its largest share in what all sources know of one parameter of the effects
   */
  public record Candidate(
      int shard, int index, int measurements, double weight, double leverage, String id) {
    /** That of the sources in a run. */
    public static final Comparator<Candidate> ORDER =
        Comparator.comparingInt(Candidate::shard).thenComparingInt(Candidate::index);
  }

  private record Entry(Candidate source, int cell, double weight) {}

  /**
   * The best so many sources by some weight. It holds a few times as many, and forgets the rest.
   */
  private static final class Ranking {
    private final int wanted;
    private List<Entry> entries = new ArrayList<>();

    Ranking(int wanted) {
      this.wanted = wanted;
    }

    void add(Entry entry) {
      entries.add(entry);
      if (entries.size() > 6L * wanted) {
        entries = new ArrayList<>(best(3L * wanted));
      }
    }

    List<Entry> best(long count) {
      entries.sort(
          Comparator.comparingInt(Entry::cell)
              .thenComparingDouble(entry -> -entry.weight)
              .thenComparing(Entry::source, Candidate.ORDER));
      double[] gain = new double[entries.size()];
      double before = 0;
      for (int i = 0; i < gain.length; i++) {
        Entry entry = entries.get(i);
        before = i > 0 && entries.get(i - 1).cell == entry.cell ? before : 0;
        gain[i] = 1 / before - 1 / (before + entry.weight);
        before += entry.weight;
      }
      return IntStream.range(0, gain.length)
          .boxed()
          .sorted(
              Comparator.<Integer>comparingDouble(i -> -gain[i])
                  .thenComparingDouble(i -> -entries.get(i).weight))
          .limit(count)
          .map(entries::get)
          .toList();
    }
  }

  /**
   * With {@code varied} the sample also covers the cells of the effects. The {@code earlier} ids
   * win a tie.
   */
  public SampleChoice(int limit, boolean varied, Set<String> earlier) {
    this.earlier = earlier;
    this.limit = limit;
    level =
        IntStream.rangeClosed(1, FINEST_LEVEL)
            .filter(finer -> Healpix.cells(finer) <= limit / PER_CELL)
            .max()
            .orElse(0);
    ofFrame = new Ranking(limit / FOR_FRAME);
    ofAnyKind = new Ranking(varied ? limit / FOR_VARIETY : 0);
    byWeight = new Ranking(limit);
  }

  public void add(Candidate source, Astrometry place, boolean inFrame) {
    int cell = Healpix.cell(level, place.ra(), place.dec());
    // Equal weights would be taken in the run's order, and so all from one corner of their cell.
    double luck =
        earlier.contains(source.id) ? 1 : new SplittableRandom(~source.id.hashCode()).nextDouble();
    double weight = source.weight * (1 + JITTER * luck);
    byWeight.add(new Entry(source, cell, weight));
    // These are fewer, and have cells four times as large.
    if (inFrame) {
      ofFrame.add(new Entry(source, cell / 4, weight));
    }
    if (ofAnyKind.wanted > 0) {
      // A draw with chances in proportion to the leverage (Duffield et al. 2007, J. ACM 54, 32).
      double priority =
          source.leverage / (1 - new SplittableRandom(source.id.hashCode()).nextDouble());
      ofAnyKind.add(new Entry(source, 0, Double.MIN_NORMAL + priority));
    }
  }

  /** In the order of the run. */
  public List<Candidate> chosen() {
    return Stream.of(ofFrame, ofAnyKind, byWeight)
        .flatMap(ranking -> ranking.best(ranking.wanted).stream())
        .map(Entry::source)
        .distinct()
        .limit(limit)
        .sorted(Candidate.ORDER)
        .toList();
  }
}
