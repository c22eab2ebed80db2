package org.sphaera.forecast;

import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;
import static org.sphaera.astrometry.Units.DEG;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.sphaera.api.Api;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.TransitSearch;
import org.sphaera.mission.scan.GaiaScanningLaw;
import org.sphaera.mission.scan.ScanningLaw;

/**
 * Finds the transits of stars through Gaia's fields in a span of time. Immutable and thread-safe.
 *
 * <p>In each phase of the scanning law, a {@link TransitSearch} tells roughly when a star crosses a
 * field, and Newton's method on the exact attitude refines that time.
 */
@Api
public final class TransitForecast {
  private static final GaiaScanningLaw LAW = GaiaScanningLaw.of(1);
  private static final long EARLIEST = Utc.parse("1990-01-01");
  private static final long LATEST = Utc.parse("2061-01-01");
  private static final Vec3 Z = new Vec3(0, 0, 1);

  /** The search's pieces: a fifth of a spin. */
  private static final long PIECE = 72 * 60 * Tcb.SECOND;

  /** Aberration moves a star by up to 21 arcsec. */
  private static final double ABERRATION = 0.01 * DEG;

  /** The last Newton step starts from a multiple of this, so that no time depends on the span. */
  private static final long GRID = Tcb.SECOND / 100;

  private final Gaps gaps;
  private final List<Phase> phases = new ArrayList<>();
  private final GaiaEphemeris gaia;

  /** The part of the span that follows one law. The search reaches a little beyond it. */
  private record Phase(Interval span, ScanningLaw law, TransitSearch search) {
    static Phase of(long from, long to) {
      ScanningLaw law = LAW.phaseAt(from);
      long origin = from - PIECE;
      TransitSearch.Attitude attitude =
          (piece, phase) -> law.attitude(origin + piece * PIECE + (long) ((phase + 1) * PIECE / 2));
      int pieces = (int) ((to - origin) / PIECE) + 2;
      return new Phase(
          new Interval(from, to),
          law,
          new TransitSearch(FieldOfView.PLANE, origin, PIECE, pieces, attitude));
    }
  }

  /**
   * A forecast of the transits timed from {@code from} until before {@code to}, outside the gaps.
   *
   * @throws BadInputException if the span is empty or leaves the years 1990 to 2060
   */
  public TransitForecast(long from, long to, Gaps gaps) {
    if (from >= to || from < EARLIEST || to > LATEST) {
      throw new BadInputException(
          "cannot forecast from "
              + Utc.format(from)
              + " to "
              + Utc.format(to)
              + ": give a start before the end, both in the years 1990 to 2060");
    }
    this.gaps = gaps;
    long start = from;
    for (long next : LAW.switches()) {
      if (start < next && next < to) {
        phases.add(Phase.of(start, next));
        start = next;
      }
    }
    phases.add(Phase.of(start, to));
    gaia = new GaiaEphemeris(from, to);
  }

  /**
   * The star's transits in order of time. An unknown (NaN) parallax or motion counts as zero, and
   * an unknown epoch as J2016.0.
   */
  public List<GaiaTransit> of(Star star) {
    Track track = Track.of(star);
    List<GaiaTransit> transits = new ArrayList<>();
    for (Phase phase : phases) {
      search(phase, track, transits);
    }
    transits.sort(Comparator.comparingLong(GaiaTransit::time));
    return List.copyOf(transits);
  }

  private void search(Phase phase, Track track, List<GaiaTransit> transits) {
    long half = (phase.span.end() - phase.span.start()) / 2;
    double margin =
        ABERRATION
            + 1.1 * (Math.abs(track.parallax()) + track.motion().norm() * (double) half / Tcb.YEAR);
    phase.search.search(
        track.barycentric(phase.span.start() + half),
        margin,
        (guess, following) ->
            refine(guess, phase, following ? FieldOfView.FOLLOWING : FieldOfView.PRECEDING, track)
                .ifPresent(transits::add));
  }

  /**
   * Three of Newton's steps. A star on a CCD moves along scan at the spin rate to 3 parts in 1e5,
   * so the last is far too short to change the geometry.
   */
  private Optional<GaiaTransit> refine(long guess, Phase phase, FieldOfView field, Track track) {
    Vec3 roughly = seen(track, guess, phase.law.attitude(guess));
    if (Math.abs(roughly.z()) > FieldOfView.PLANE.reach() + ABERRATION) {
      return Optional.empty();
    }
    long first = guess + timeToGo(field, roughly);
    long second =
        (first + timeToGo(field, seen(track, first, phase.law.attitude(first)))) / GRID * GRID;
    Quaternion attitude = phase.law.attitude(second);
    Vec3 seen = seen(track, second, attitude);
    long time = second + timeToGo(field, seen);
    OptionalInt row = field.row(seen);
    if (row.isEmpty() || !phase.span.contains(time) || gaps.overlaps(time, time + 1)) {
      return Optional.empty();
    }
    return Optional.of(describe(time, field, row.getAsInt(), track, attitude.rotate(Z)));
  }

  private Vec3 seen(Track track, long time, Quaternion attitude) {
    return attitude.inverse().rotate(track.apparent(time, gaia));
  }

  private static long timeToGo(FieldOfView field, Vec3 seen) {
    return Math.round(field.spinToGo(seen) / GaiaScanningLaw.SPIN_RATE * Tcb.SECOND);
  }

  private GaiaTransit describe(long time, FieldOfView field, int row, Track track, Vec3 spinAxis) {
    // As in GOST, the directions on the sky are those at the apparent place.
    Vec3 star = track.apparent(time, gaia);
    Vec3 along = spinAxis.cross(star).unit();
    Vec3 across = star.cross(along);
    Vec3 observer = gaia.position(time);
    double lightSeconds = track.barycentric(time).dot(observer) * AU_LIGHT_SECONDS;
    // East is Z x star and north is Z less its part along the star, both over cos(dec).
    double scanAngle = StrictMath.atan2(along.dot(Z.cross(star)), along.z());
    return new GaiaTransit(
        time,
        Tcb.julianDate(time + Math.round(lightSeconds * Tcb.SECOND)),
        field == FieldOfView.FOLLOWING,
        row,
        scanAngle / DEG,
        -observer.dot(along),
        -observer.dot(across));
  }
}
