package org.sphaera.comparison;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;

/** Sets catalogues against each other by their ids, or against quasars at rest. */
public final class CatalogueMatch {
  /** Two entries this far apart, uas, are of different stars: a degree. */
  private static final double ANOTHER_STAR = 3.6e9;

  private CatalogueMatch() {}

  /**
   * A source's id, and its difference from the reference.
   *
   * @param epoch the Julian year at which the positions were compared
   */
  public record Pair(String id, double epoch, Difference difference) {}

  /** That of the first catalogue, unless only the other can be carried; NaN if neither has one. */
  public static double epoch(List<List<PriorStar>> sides) {
    return Stream.concat(
            sides.stream()
                .filter(side -> side.stream().noneMatch(PriorStar::moves))
                .map(side -> epochs(side).average()),
            sides.stream().map(side -> epochs(side).findFirst()))
        .flatMapToDouble(OptionalDouble::stream)
        .findFirst()
        .orElse(Double.NaN);
  }

  private static DoubleStream epochs(List<PriorStar> side) {
    return side.stream().mapToDouble(entry -> entry.star().epoch()).filter(Double::isFinite);
  }

  /**
   * The catalogue with its ids as bare numbers, if only a name before them, as in "HD 17", keeps
   * them from the other's.
   */
  public static List<PriorStar> namedLike(List<PriorStar> side, List<PriorStar> other) {
    String prefix = side.get(0).star().id().replaceFirst("(?s)\\d.*", "");
    if (prefix.isEmpty()
        || !side.stream().allMatch(entry -> entry.star().id().startsWith(prefix))
        || !other.stream().allMatch(entry -> entry.star().id().matches("(?s)\\d.*"))) {
      return side;
    }
    return side.stream()
        .map(
            entry -> {
              Star s = entry.star();
              return new PriorStar(
                  new Star(
                      s.id().substring(prefix.length()),
                      s.epoch(),
                      s.astrometry(),
                      s.magnitude(),
                      s.frameReference(),
                      s.radialVelocityKmS(),
                      s.columns()),
                  entry.covariance());
            })
        .toList();
  }

  /** The first minus the second, at an epoch. Tells what was left out. */
  public static List<Pair> of(
      List<PriorStar> first, List<PriorStar> second, double epoch, Consumer<String> notes) {
    Map<String, PriorStar> byId = new HashMap<>();
    second.forEach(entry -> byId.put(Source.bareId(entry.star().id()), entry));
    List<Pair> common =
        first.parallelStream()
            .flatMap(
                entry ->
                    Stream.ofNullable(byId.get(Source.bareId(entry.star().id())))
                        .map(other -> pair(entry, other, epoch)))
            .toList();
    if (common.isEmpty()) {
      throw new BadInputException(
          "the catalogues have no id in common: the first has ids such as %s, and the second such as %s. Sources are matched by source_id; name that column with --first-column source_id=NAME or --second-column source_id=NAME"
              .formatted(first.get(0).star().id(), second.get(0).star().id()));
    }
    List<Pair> near =
        common.stream()
            .filter(
                pair ->
                    !(StrictMath.hypot(pair.difference.uas()[0], pair.difference.uas()[1])
                        >= ANOTHER_STAR))
            .toList();
    if (2 * near.size() < common.size()) {
      throw new BadInputException(
          "%,d of the %,d sources with the same id lie over a degree apart, so the catalogues number their stars differently; give both the same source_id"
              .formatted(common.size() - near.size(), common.size()));
    }
    if (near.size() < Math.max(first.size(), second.size())) {
      notes.accept(
          "Left out: %,d sources that only the first catalogue has, %,d that only the second has, and %,d whose two entries lie over a degree apart."
              .formatted(
                  first.size() - common.size(),
                  second.size() - common.size(),
                  common.size() - near.size()));
    }
    return atOneEpoch(near, epoch);
  }

  /**
   * Positions that were compared at another epoch have drifted with the spin and the glide since.
   */
  private static List<Pair> atOneEpoch(List<Pair> pairs, double epoch) {
    if (pairs.stream().noneMatch(pair -> Math.abs(pair.epoch - epoch) > 0)) {
      return pairs;
    }
    FrameFit fit = new FrameFit(Double.POSITIVE_INFINITY);
    pairs.forEach(pair -> fit.add(pair.difference));
    for (Pair pair : fit.solve().determined(FrameFit.SPIN) ? pairs : List.<Pair>of()) {
      double years = Double.isNaN(pair.epoch - epoch) ? 0 : pair.epoch - epoch;
      Vec3 spin = pair.difference.triad().toLocal(fit.vector(FrameFit.SPIN));
      Vec3 glide = pair.difference.triad().toLocal(fit.vector(FrameFit.GLIDE));
      pair.difference.uas()[0] -= years * (glide.x() + spin.y());
      pair.difference.uas()[1] -= years * (glide.y() - spin.x());
      for (int axis = 0; axis < 2 && pair.difference.variance(axis) > 0; axis++) {
        pair.difference.covariance()[(Astrometry.PARAMETERS + 1) * axis] +=
            2 * years * years * fit.covariance(FrameFit.SPIN, FrameFit.SPIN);
      }
    }
    return pairs;
  }

  /** The flagged sources, or all if none is flagged, minus no parallax and no proper motion. */
  public static List<Pair> atRest(List<PriorStar> catalogue, Consumer<String> notes) {
    List<PriorStar> flagged =
        catalogue.stream().filter(entry -> entry.star().frameReference()).toList();
    boolean all = flagged.isEmpty() || flagged.size() == catalogue.size();
    notes.accept(
        all
            ? "All sources are taken for quasars, because frame_reference singles out none."
            : "The %,d sources with frame_reference are taken for quasars; the %,d others are left out."
                .formatted(flagged.size(), catalogue.size() - flagged.size()));
    return (all ? catalogue : flagged)
        .stream()
            .map(
                entry -> {
                  Astrometry a = entry.star().astrometry();
                  double[] uas = {
                    Double.NaN,
                    Double.NaN,
                    a.parallax() * Units.UAS_PER_MAS,
                    a.pmra() * Units.UAS_PER_MAS,
                    a.pmdec() * Units.UAS_PER_MAS
                  };
                  return new Pair(
                      Source.bareId(entry.star().id()),
                      entry.star().epoch(),
                      known(entry.star(), entry.star(), uas, entry.covariance().clone()));
                })
            .toList();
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
  private static Pair pair(PriorStar first, PriorStar second, double common) {
    double own =
        first.moves() ? second.moves() ? common : second.star().epoch() : first.star().epoch();
    double epoch = Double.isNaN(own) ? common : own;
    return new Pair(Source.bareId(first.star().id()), epoch, difference(first, second, epoch));
  }

  /**
   * A star at an epoch. The radial velocity and the parallax that bend its path may be the other
   * entry's.
   */
  private static Astrometry carried(PriorStar entry, PriorStar other, double epoch) {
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
