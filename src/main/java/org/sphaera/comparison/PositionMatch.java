package org.sphaera.comparison;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Piles;
import org.sphaera.work.Threads;

/**
 * Matches two catalogues by position at a common epoch. A pair is two stars within the radius, of
 * which neither has another partner. The sky is cut into zones of declination, and each zone also
 * gets the stars just outside it.
 */
public record PositionMatch(double radiusArcsec, double epoch) {
  /** Zones are this high, unless the radius needs more, rad. */
  private static final double ZONE = 0.02 * Units.DEG;

  /** The zones are dealt in turn into so many piles. */
  private static final int PILES = 1024;

  private record Placed(Stars.Entry entry, Vec3 r) {}

  private record Found(List<Pair> pairs, long ambiguous) {}

  /** The first minus the second. Tells what was left out. */
  public Piles<Pair> of(Stars first, Stars second, Consumer<String> notes) {
    Piles<Pair> pairs = new Piles<>(Pair.FORM);
    long[] ambiguous = {0};
    List<Piles<Stars.Entry>> sides = new ArrayList<>();
    Threads.map(2, side -> dealt(side == 0 ? first : second), sides::add);
    Threads.map(
        PILES,
        pile -> match(pile, placed(sides.get(0).get(pile)), placed(sides.get(1).get(pile))),
        found -> {
          found.pairs.forEach(pair -> pair.addTo(pairs, 0));
          ambiguous[0] += found.ambiguous;
        });
    sides.forEach(Piles::close);
    String tally =
        "Matched by position within %s arcsec: %,d pairs. Left out are %,d stars of the first catalogue whose match is ambiguous, %,d more that have none, and %,d of the second."
            .formatted(
                radiusArcsec,
                pairs.size(),
                ambiguous[0],
                first.size() - pairs.size() - ambiguous[0],
                second.size() - pairs.size());
    if (pairs.size() == 0) {
      throw new BadInputException(
          tally
              + (ambiguous[0] > 0
                  ? " Give a smaller --radius"
                  : " Check both epochs, or give a larger --radius"));
    }
    notes.accept(tally);
    return pairs;
  }

  private Piles<Stars.Entry> dealt(Stars side) {
    Piles<Stars.Entry> byZone = new Piles<>(Stars.FORM);
    side.entries.forEach(
        entry -> {
          // A star's partner lies within one radius, and that one's other partners within two.
          Vec3 r = place(entry).r;
          IntStream.of(pile(r, -2), pile(r, 2)).distinct().forEach(pile -> byZone.add(pile, entry));
        });
    return byZone;
  }

  private Found match(int pile, List<Placed> ours, List<Placed> theirs) {
    List<Pair> pairs = new ArrayList<>();
    long ambiguous = 0;
    for (Placed star : ours) {
      List<Placed> partners = pile(star.r, 0) == pile ? near(star, theirs) : List.of();
      if (partners.size() == 1 && near(partners.get(0), ours).size() == 1) {
        pairs.add(CatalogueMatch.pair(star.entry, partners.get(0).entry, epoch));
      } else if (!partners.isEmpty()) {
        ambiguous++;
      }
    }
    return new Found(pairs, ambiguous);
  }

  /** Up to two of some stars, which are sorted by x, that lie within the radius. */
  private List<Placed> near(Placed star, List<Placed> others) {
    double chord = 2 * StrictMath.sin(radius() / 2);
    int from =
        -1
            - Collections.binarySearch(
                others, star, (other, centre) -> other.r.x() < centre.r.x() - chord ? -1 : 1);
    List<Placed> found = new ArrayList<>();
    for (int i = from;
        i < others.size() && others.get(i).r.x() <= star.r.x() + chord && found.size() < 2;
        i++) {
      if (others.get(i).r.minus(star.r).norm() <= chord) {
        found.add(others.get(i));
      }
    }
    return found;
  }

  private List<Placed> placed(List<Stars.Entry> entries) {
    return entries.stream()
        .map(this::place)
        .sorted(Comparator.comparingDouble(star -> star.r.x()))
        .toList();
  }

  private Placed place(Stars.Entry entry) {
    return new Placed(
        entry, CatalogueMatch.carried(entry.value(), entry.value(), epoch).triad().r());
  }

  /**
   * That of the zone so many radii north of a direction. A zone is a range of sin(dec), which
   * changes no faster than dec.
   */
  private int pile(Vec3 r, int radii) {
    return Math.floorMod(
        (long) Math.floor((r.z() + radii * radius()) / Math.max(ZONE, 8 * radius())), PILES);
  }

  private double radius() {
    return radiusArcsec / 3600 * Units.DEG;
  }
}
