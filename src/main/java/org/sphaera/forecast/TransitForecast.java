package org.sphaera.forecast;

import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;
import static org.sphaera.astrometry.Units.DEG;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.GaiaScanningLaw;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Interval;
import org.sphaera.mission.ScanningLaw;

/**
 * Finds the transits of stars through Gaia's fields in a span of time. Immutable and thread-safe.
 *
 * <p>The span is cut into {@link ScanStretch}s. A star far from the scan circle skips as many of
 * them as the circle needs to get there. In the others, the star's azimuth about the spin axis
 * tells when each field arrives, and the exact attitude at that time refines it.
 */
public final class TransitForecast {
  private static final ScanningLaw LAW = GaiaScanningLaw.of(1);
  private static final long EARLIEST = Utc.parse("1990-01-01");
  private static final long LATEST = Utc.parse("2061-01-01");
  private static final Vec3 Z = new Vec3(0, 0, 1);

  /** The most that the spin axis moves in a sweep: 4.22 times the Sun's 1.02 deg a day. */
  private static final double DRIFT_PER_SWEEP = 4.35 * DEG * ScanStretch.LENGTH / Tcb.DAY;

  /** A star further from the circle at a sweep's middle is not seen; 0.01 deg covers aberration. */
  private static final double NEAR = FieldOfView.REACH + DRIFT_PER_SWEEP / 2 + 0.01 * DEG;

  /** Far more than the error of a first guess, which aberration and precession keep below 2 s. */
  private static final long GUESS_MARGIN = 30 * Tcb.SECOND;

  private final Interval span;
  private final Gaps gaps;
  private final List<List<ScanStretch>> runs;
  private final GaiaEphemeris gaia;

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
    span = new Interval(from, to);
    this.gaps = gaps;
    runs = ScanStretch.runs(LAW, from, to);
    gaia = new GaiaEphemeris(from, to);
  }

  /**
   * The star's transits in order of time. An unknown (NaN) parallax or motion counts as zero, and
   * an unknown epoch as J2016.0.
   */
  public List<GaiaTransit> of(Star star) {
    Track track = Track.of(star);
    List<GaiaTransit> transits = new ArrayList<>();
    for (List<ScanStretch> run : runs) {
      search(run, track, transits);
    }
    transits.sort(Comparator.comparingLong(GaiaTransit::time));
    return List.copyOf(transits);
  }

  private void search(List<ScanStretch> run, Track track, List<GaiaTransit> transits) {
    double near = NEAR + 1.1 * Math.abs(track.parallax());
    double approachPerSweep =
        DRIFT_PER_SWEEP + track.motion().norm() * ScanStretch.LENGTH / Tcb.YEAR;
    int next = 0;
    while (next < run.size()) {
      ScanStretch sweep = run.get(next);
      Vec3 direction = track.barycentric(sweep.middle());
      // The sine of the distance from the circle is less than the distance, so the skip is safe.
      double clearance = Math.abs(direction.dot(sweep.spinAxis())) - near;
      if (clearance <= 0) {
        Vec3 seen = sweep.toInstrument().rotate(direction);
        for (FieldOfView field : FieldOfView.values()) {
          long guess = sweep.middle() + timeToGo(field, seen);
          if (Math.abs(guess - sweep.clamp(guess)) < GUESS_MARGIN) {
            refine(guess, sweep, field, track).ifPresent(transits::add);
          }
        }
      }
      next += Math.max(1, (int) (clearance / approachPerSweep));
    }
  }

  /**
   * Two of Newton's steps. A star on a CCD moves along scan at the spin rate to 3 parts in 1e5, so
   * the second is already far below a millisecond, too short to change the geometry. Clamping keeps
   * the attitude on the sweep's side of a switch.
   */
  private Optional<GaiaTransit> refine(
      long guess, ScanStretch sweep, FieldOfView field, Track track) {
    long first = sweep.clamp(guess);
    long second = sweep.clamp(first + timeToGo(field, seen(track, first, LAW.attitude(first))));
    Quaternion attitude = LAW.attitude(second);
    Vec3 seen = seen(track, second, attitude);
    long time = second + timeToGo(field, seen);
    OptionalInt row = field.row(seen);
    boolean wanted =
        time == sweep.clamp(time) && span.contains(time) && !gaps.overlaps(time, time + 1);
    if (row.isEmpty() || !wanted) {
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
