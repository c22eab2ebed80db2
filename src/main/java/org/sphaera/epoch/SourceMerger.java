package org.sphaera.epoch;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.MAS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.EpochAstrometry.Ccd;
import org.sphaera.astrometry.Healpix;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;

/**
 * Joins the pieces of each source, into a result that depends on neither their order nor their
 * cuts.
 */
public final class SourceMerger {
  /** Reference positions further apart than this, rad, are of two sources under one id. */
  private static final double SAME_PLACE = 10 * ARCSEC;

  private static final Comparator<Ccd> BY_TIME =
      Comparator.comparingLong(Ccd::time)
          .thenComparingInt(Ccd::strip)
          .thenComparingDouble(Ccd::positionMas);

  private final Map<String, List<EpochAstrometry>> pieces = new TreeMap<>();
  private long repeatedTransits;

  public void add(EpochAstrometry piece) {
    pieces.computeIfAbsent(piece.id(), id -> new ArrayList<>()).add(piece);
  }

  /** The whole sources, in HEALPix's order. A measurement that came twice is kept once. */
  public List<EpochAstrometry> merged() {
    return pieces.values().stream()
        .map(this::merge)
        .sorted(
            Comparator.comparingInt(
                source -> Healpix.cell(Healpix.FINEST, source.ra(), source.dec())))
        .toList();
  }

  /** The transits that {@link #merged} found more than once. */
  public long repeatedTransits() {
    return repeatedTransits;
  }

  /** The complaint about an id that two different sources bear. */
  public static BadInputException twoPlaces(String id) {
    return new BadInputException(
        "source %s comes with two different places (ra0, dec0); import the files of one data release only, or give the two sources different ids"
            .formatted(id));
  }

  private EpochAstrometry merge(List<EpochAstrometry> parts) {
    parts.sort(
        Comparator.comparingDouble(EpochAstrometry::ra).thenComparingDouble(EpochAstrometry::dec));
    EpochAstrometry first = parts.get(0);
    List<Ccd> all = new ArrayList<>();
    parts.forEach(part -> all.addAll(about(first, part)));
    all.sort(BY_TIME);
    List<Ccd> kept = new ArrayList<>(all.size());
    Set<Long> repeated = new HashSet<>();
    for (Ccd ccd : all) {
      if (repeats(kept, ccd)) {
        repeated.add(ccd.transitId());
      } else {
        kept.add(ccd);
      }
    }
    repeatedTransits += repeated.size();
    // Rows about another reference position no longer hold as they came.
    Map<Long, EpochAstrometry.Row> rows = new TreeMap<>();
    parts.stream()
        .filter(part -> part.ra() == first.ra() && part.dec() == first.dec())
        .flatMap(part -> part.rows().stream())
        .forEach(
            row ->
                rows.merge(
                    row.transitId(),
                    row,
                    (one, other) -> Arrays.compare(one.cells(), other.cells()) <= 0 ? one : other));
    return new EpochAstrometry(
        first.id(),
        first.ra(),
        first.dec(),
        known(parts, EpochAstrometry::radialVelocityKmS),
        known(parts, EpochAstrometry::excessNoiseMas),
        known(parts, EpochAstrometry::magnitude),
        kept,
        List.copyOf(rows.values()));
  }

  private static boolean repeats(List<Ccd> kept, Ccd ccd) {
    for (int i = kept.size() - 1; i >= 0 && kept.get(i).time() > ccd.time() - Tcb.SECOND; i--) {
      if (kept.get(i).transitId() == ccd.transitId() && kept.get(i).strip() == ccd.strip()) {
        return true;
      }
    }
    return false;
  }

  /** A part's measurements about another part's reference position. */
  private static List<Ccd> about(EpochAstrometry origin, EpochAstrometry part) {
    if (origin.ra() == part.ra() && origin.dec() == part.dec()) {
      return part.ccds();
    }
    Triad triad = Triad.at(origin.ra() * DEG, origin.dec() * DEG);
    Vec3 offset = triad.toLocal(Triad.at(part.ra() * DEG, part.dec() * DEG).r().minus(triad.r()));
    if (offset.norm() > SAME_PLACE) {
      throw twoPlaces(part.id());
    }
    return part.ccds().stream()
        .map(
            c -> {
              double shift =
                  offset.x() * StrictMath.sin(c.scanAngle())
                      + offset.y() * StrictMath.cos(c.scanAngle());
              return c.at(c.strip(), c.positionMas() + shift / MAS);
            })
        .toList();
  }

  private static double known(
      List<EpochAstrometry> parts, ToDoubleFunction<EpochAstrometry> value) {
    return parts.stream().mapToDouble(value).filter(v -> !Double.isNaN(v)).max().orElse(Double.NaN);
  }
}
