package org.sphaera.comparison;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sphaera.algebra.EvenSample;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Piles;
import org.sphaera.work.Threads;

/**
 * Sets catalogues against each other by their ids or positions, or against quasars at rest. The
 * pairs are piled by their rows in the first.
 */
public final class CatalogueMatch {
  /** Two entries this far apart, uas, are of different stars: a degree. */
  private static final double ANOTHER_STAR = 3.6e9;

  private CatalogueMatch() {}

  /** The first minus the second, at an epoch. Tells what was left out. */
  public static Piles<Pair> byId(Stars first, Stars second, double epoch, Consumer<String> notes) {
    Piles<Pair> near = new Piles<>(Pair.FORM);
    long[] common = {0};
    try (Piles<Stars.Entry> ours = dealt(first, second);
        Piles<Stars.Entry> theirs = dealt(second, first)) {
      Threads.map(
          ours.piles(),
          pile -> {
            Map<String, Stars.Entry> byId = new HashMap<>();
            theirs.get(pile).forEach(entry -> byId.put(second.key(entry, first), entry));
            return ours.get(pile).stream()
                .flatMap(
                    entry ->
                        Stream.ofNullable(byId.get(first.key(entry, second)))
                            .map(other -> pair(entry, other, epoch)))
                .toList();
          },
          pairs -> {
            common[0] += pairs.size();
            pairs.stream()
                .filter(
                    pair ->
                        !(StrictMath.hypot(pair.difference().uas()[0], pair.difference().uas()[1])
                            >= ANOTHER_STAR))
                .forEach(pair -> pair.addTo(near, 0));
          });
    }
    if (common[0] == 0) {
      throw new BadInputException(
          "the catalogues have no id in common: the first has ids such as %s, and the second such as %s. Sources are matched by source_id; name that column with --first-column source_id=NAME or --second-column source_id=NAME, or match by position with --radius ARCSEC"
              .formatted(first.firstId(), second.firstId()));
    } else if (2 * near.size() < common[0]) {
      throw new BadInputException(
          "%,d of the %,d sources with the same id lie over a degree apart, so the catalogues number their stars differently; give both the same source_id, or match by position with --radius ARCSEC"
              .formatted(common[0] - near.size(), common[0]));
    } else if (near.size() < Math.max(first.size(), second.size())) {
      notes.accept(
          "Left out: %,d sources that only the first catalogue has, %,d that only the second has, and %,d whose two entries lie over a degree apart."
              .formatted(
                  first.size() - common[0], second.size() - common[0], common[0] - near.size()));
    }
    return near;
  }

  private static Piles<Stars.Entry> dealt(Stars side, Stars other) {
    Piles<Stars.Entry> byId = new Piles<>(Stars.FORM);
    side.entries.forEach(entry -> byId.add(side.key(entry, other), entry));
    return byId;
  }

  /**
   * Positions that were compared at another epoch have drifted with the spin and the glide since.
   */
  public static Piles<Pair> atOneEpoch(Piles<Pair> pairs, double epoch) {
    EvenSample<Difference> sample = new EvenSample<>(FrameFit.SAMPLE);
    boolean[] drifted = {false};
    pairs.forEach(
        pair -> {
          sample.add(pair.difference());
          drifted[0] |= Math.abs(pair.epoch() - epoch) > 0;
        });
    if (!drifted[0]) {
      return pairs;
    }
    FrameFit fit = new FrameFit(Double.POSITIVE_INFINITY, sample.values());
    pairs.forEach(pair -> fit.add(pair.difference()));
    if (!fit.solve().determined(FrameFit.SPIN)) {
      return pairs;
    }
    Piles<Pair> carried = new Piles<>(Pair.FORM);
    pairs.forEach(
        pair -> {
          Difference d = pair.difference();
          double years = Double.isNaN(pair.epoch() - epoch) ? 0 : pair.epoch() - epoch;
          Vec3 spin = d.triad().toLocal(fit.vector(FrameFit.SPIN));
          Vec3 glide = d.triad().toLocal(fit.vector(FrameFit.GLIDE));
          d.uas()[0] -= years * (glide.x() + spin.y());
          d.uas()[1] -= years * (glide.y() - spin.x());
          for (int axis = 0; axis < 2 && d.variance(axis) > 0; axis++) {
            d.covariance()[(Astrometry.PARAMETERS + 1) * axis] +=
                2 * years * years * fit.covariance(FrameFit.SPIN, FrameFit.SPIN);
          }
          pair.addTo(carried, 0);
        });
    pairs.close();
    return carried;
  }

  /** The flagged sources, or all if none is flagged, minus no parallax and no proper motion. */
  public static Piles<Pair> atRest(Stars catalogue, Consumer<String> notes) {
    boolean all = catalogue.flagged() == 0 || catalogue.flagged() == catalogue.size();
    notes.accept(
        all
            ? "All sources are taken for quasars, because frame_reference singles out none."
            : "The %,d sources with frame_reference are taken for quasars; the %,d others are left out."
                .formatted(catalogue.flagged(), catalogue.size() - catalogue.flagged()));
    Piles<Pair> pairs = new Piles<>(Pair.FORM);
    catalogue.entries.forEach(
        entry -> {
          Star star = entry.value().star();
          Astrometry a = star.astrometry();
          double[] uas = {
            Double.NaN,
            Double.NaN,
            a.parallax() * Units.UAS_PER_MAS,
            a.pmra() * Units.UAS_PER_MAS,
            a.pmdec() * Units.UAS_PER_MAS
          };
          if (all || star.frameReference()) {
            new Pair(
                    star.id(),
                    "",
                    entry.row(),
                    0,
                    star.epoch(),
                    known(star, star, uas, entry.value().covariance()))
                .addTo(pairs, 0);
          }
        });
    return pairs;
  }

  /** A covariance so many years later, as the positions take up the proper motions' errors. */
  public static double[] carried(double[] covariance, double years) {
    double[] c = covariance.clone();
    int n = Astrometry.PARAMETERS;
    for (int axis = 0; axis < 2 && years != 0 && c[(n + 1) * 3] + c[(n + 1) * 4] > 0; axis++) {
      for (int k = 0; k < n; k++) {
        c[n * axis + k] += years * c[n * (axis + 3) + k];
      }
      for (int k = 0; k < n; k++) {
        c[n * k + axis] += years * c[n * k + axis + 3];
      }
    }
    return c;
  }

  /** The years from a star's epoch to another; 0 if either is unknown. */
  public static double years(Star star, double epoch) {
    return Double.isNaN(epoch - star.epoch()) ? 0 : epoch - star.epoch();
  }

  /** A star without a proper motion cannot be carried, so the other comes to it. */
  static Pair pair(Stars.Entry ours, Stars.Entry theirs, double common) {
    PriorStar first = ours.value();
    PriorStar second = theirs.value();
    double own =
        first.moves() ? second.moves() ? common : second.star().epoch() : first.star().epoch();
    double epoch = Double.isNaN(own) ? common : own;
    return new Pair(
        ours.id(), theirs.id(), ours.row(), theirs.row(), epoch, difference(first, second, epoch));
  }

  /**
   * A star at an epoch. The radial velocity and the parallax that bend its path may be the other
   * entry's.
   */
  static Astrometry carried(PriorStar entry, PriorStar other, double epoch) {
    Astrometry a = entry.star().astrometry();
    double velocity =
        (Double.isNaN(entry.star().radialVelocityKmS()) ? other : entry).star().radialVelocityKmS();
    double parallax = a.parallax() != 0 ? a.parallax() : other.star().astrometry().parallax();
    Astrometry bent =
        a.radialMotion() != 0 || Double.isNaN(velocity)
            ? a
            : a.withRadialMotion(Astrometry.radialMotion(velocity, parallax));
    return entry.moves() ? bent.propagated(years(entry.star(), epoch)) : a;
  }

  private static Difference difference(PriorStar first, PriorStar second, double epoch) {
    double[] covariance = carried(first.covariance(), years(first.star(), epoch));
    double[] other = carried(second.covariance(), years(second.star(), epoch));
    Arrays.setAll(covariance, i -> covariance[i] + other[i]);
    Astrometry a = carried(first, second, epoch);
    Astrometry b = carried(second, first, epoch);
    double[] uas = Arrays.stream(a.correctionTo(b)).map(value -> -value).toArray();
    if (a.triad().r().dot(b.triad().r()) < 0) {
      uas[0] = Double.POSITIVE_INFINITY;
    }
    return known(
        new Star("", epoch, a, first.star().magnitude(), false, Double.NaN, first.star().columns()),
        second.star(),
        uas,
        covariance);
  }

  /** Blanks the parameters that a catalogue lacks, and takes magnitude and colour from either. */
  private static Difference known(Star first, Star second, double[] uas, double[] covariance) {
    for (int j = 0; j < uas.length; j++) {
      if (Double.isNaN(uas[j] + covariance[(uas.length + 1) * j])) {
        uas[j] = Double.NaN;
        covariance[(uas.length + 1) * j] = 0;
      }
    }
    double colour = first.columns().get(NamedValues.NU_EFF);
    return new Difference(
        first.astrometry().triad(),
        Double.isNaN(first.magnitude()) ? second.magnitude() : first.magnitude(),
        Double.isNaN(colour) ? second.columns().get(NamedValues.NU_EFF) : colour,
        uas,
        covariance);
  }
}
