package org.sphaera.epoch;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.EpochAstrometry.Ccd;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.error.Note;
import org.sphaera.mission.Interval;
import org.sphaera.mission.orbit.Orbit;
import org.sphaera.mission.scan.GaiaScanningLaw;
import org.sphaera.mission.scan.ScanningLaw;

/**
 * Holds the transits of one file against Gaia's scanning law.
 *
 * <p>The limits are wide. They are to catch another time scale, unit or sign, and not to judge what
 * Gaia saw: a transit beside a row, or next to a switch of the law, is kept.
 */
public final class LawCheck {
  private static final GaiaScanningLaw LAW = GaiaScanningLaw.of(1);
  private static final Interval MISSION =
      new Interval(GaiaScanningLaw.START - Tcb.DAY, Utc.parse("2025-01-17"));

  /** No switch is less well known than this. */
  private static final long NEAR_SWITCH = 10 * Tcb.DAY;

  /** A star in view is within 0.7 deg of a field's centre, and the law is right to arcminutes. */
  private static final double FIELD_LIMIT = 1.5 * DEG;

  private static final double SCAN_ANGLE_LIMIT = 1 * DEG;

  /** The built-in orbit gives parallax factors to 0.003. */
  private static final double PARALLAX_FACTOR_LIMIT = 0.03;

  /** A sample with a larger share of misfits has a fault, rather than a few odd transits. */
  public static final double MAX_MISFITS = 0.05;

  /** The AL field angle of AF1, and the angle from strip to strip: 4.85 s of spin. */
  private static final double FIRST_STRIP = 0.485 * DEG;

  /**
   * Aberration and motion take a star this far from (ra0, dec0). Near a pole, that turns its north.
   */
  private static final double OFF_PLACE = 60 * ARCSEC;

  private static final double STRIP_PITCH = 291 * ARCSEC;

  private final List<Long> switches = LAW.switches();
  private final long[] switchBounds = CommandedAttitude.noBounds();
  private final Examples misfits = new Examples();
  private long transits;
  private String firstCause = "";

  /** How a star lies in the instrument at one time, by one phase of the law. */
  private record View(
      double eta, double zeta, double scanAngle, double parallaxFactor, double cosDec) {
    static View of(ScanningLaw law, Triad star, Ccd ccd) {
      Quaternion attitude = law.attitude(ccd.time());
      Vec3 seen = attitude.inverse().rotate(star.r());
      Vec3 along = attitude.rotate(new Vec3(0, 0, 1)).cross(star.r()).unit();
      double centre = (TransitId.following(ccd.transitId()) ? -53.25 : 53.25) * DEG;
      return new View(
          Math.IEEEremainder(StrictMath.atan2(seen.y(), seen.x()) - centre, 2 * Math.PI),
          StrictMath.asin(seen.z()),
          StrictMath.atan2(along.dot(star.p()), along.dot(star.q())),
          -Orbit.roughPosition(ccd.time()).dot(along),
          star.q().z());
    }

    /** What is wrong with a measurement, or nothing. */
    String misfit(Ccd ccd) {
      double angle = Math.abs(Math.IEEEremainder(scanAngle - ccd.scanAngle(), 2 * Math.PI));
      if (StrictMath.hypot(eta, zeta) > FIELD_LIMIT) {
        return say(
            "(ra0, dec0) is %.1f deg from the field that transit_id names; check that obs_time_tcb is the time at the satellite, in TCB",
            StrictMath.hypot(eta, zeta) / DEG);
      } else if (angle > SCAN_ANGLE_LIMIT + OFF_PLACE / cosDec) {
        return say(
            "scan_pos_angle is %.1f deg from the law's; it must be the position angle of the scan, north through east",
            angle / DEG);
      } else if (Math.abs(parallaxFactor - ccd.parallaxFactor()) > PARALLAX_FACTOR_LIMIT) {
        return say(
            "parallax_factor_al is %.3f, where Gaia's orbit gives %.3f; check its sign and column",
            ccd.parallaxFactor(), parallaxFactor);
      }
      return "";
    }

    private static String say(String format, Object... values) {
      return String.format(Locale.ROOT, format, values);
    }
  }

  /**
   * The source without the transits that do not fit, and with a strip for each measurement.
   *
   * @throws BadInputException if it has no place on the sky, or a time outside Gaia's mission
   */
  public EpochAstrometry checked(Path file, EpochAstrometry data) {
    if (Double.isNaN(data.ra() + data.dec())) {
      throw new BadInputException(
          "%s: source %s has no ra0 and dec0; fill them in, or remove its rows"
              .formatted(file, data.id()));
    }
    Triad star = Triad.at(data.ra() * DEG, data.dec() * DEG);
    List<Ccd> kept = new ArrayList<>(data.ccds().size());
    Ccd first = null;
    View view = null;
    for (Ccd ccd : data.ccds()) {
      require(file, data.id(), ccd);
      if (first == null
          || ccd.transitId() != first.transitId()
          || Math.abs(ccd.time() - first.time()) > 120 * Tcb.SECOND) {
        first = ccd;
        view = judge(data.id(), star, ccd);
      }
      if (view != null) {
        double spun = GaiaScanningLaw.SPIN_RATE * (double) (ccd.time() - first.time()) / Tcb.SECOND;
        kept.add(ccd.strip() == EpochAstrometry.UNKNOWN ? onStrip(ccd, view.eta - spun) : ccd);
      }
    }
    return data.with(kept);
  }

  /** The note on the transits that did not fit, if there are any. */
  public Optional<Note> note() {
    return misfits.count() == 0
        ? Optional.empty()
        : Optional.of(
            new Note(
                "transit",
                "did not follow Gaia's scanning law, and stayed out",
                misfits.count(),
                List.of("in the first, " + firstCause)));
  }

  public long transits() {
    return transits;
  }

  public long misfits() {
    return misfits.count();
  }

  public String firstCause() {
    return firstCause;
  }

  /**
   * What is wrong with the conventions of a source whose table may have neither transit ids nor
   * times at the satellite. Minutes do not change where the scan circle lies, so that alone is
   * asked.
   */
  public static Optional<String> convention(EpochAstrometry data) {
    Triad star = Triad.at(data.ra() * DEG, data.dec() * DEG);
    int stride = data.ccds().size() / 40 + 1;
    List<String> causes =
        IntStream.iterate(0, i -> i < data.ccds().size(), i -> i + stride)
            .mapToObj(data.ccds()::get)
            .filter(ccd -> MISSION.contains(ccd.time()))
            .map(
                ccd -> {
                  View view = View.of(LAW, star, ccd);
                  return Math.abs(view.zeta) > FIELD_LIMIT
                      ? "Gaia was not scanning (ra0, dec0) at these times; check their unit and origin"
                      : new View(0, view.zeta, view.scanAngle, view.parallaxFactor, view.cosDec)
                          .misfit(ccd);
                })
            .toList();
    List<String> wrong = causes.stream().filter(cause -> !cause.isEmpty()).toList();
    return 2 * wrong.size() > causes.size()
        ? Optional.of(
            "Source %s does not follow Gaia's scanning law, so if the data are Gaia's, the result is wrong: %s."
                .formatted(data.id(), wrong.get(0)))
        : Optional.empty();
  }

  /** What the file tells of the switches; see {@link CommandedAttitude#switches}. */
  public long[] switchBounds() {
    return switchBounds.clone();
  }

  private static void require(Path file, String id, Ccd ccd) {
    if (!MISSION.contains(ccd.time())) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s: source %s has a time in the year %.2f, outside Gaia's mission from 2014-07-25 to 2025-01-15; give obs_time_tcb in ns of TCB from J2010.0, or declare its unit",
              file,
              id,
              Tcb.julianYear(ccd.time())));
    } else if (ccd.transitId() == EpochAstrometry.UNKNOWN) {
      throw new BadInputException(
          "%s: source %s has a row without a transit_id, which tells the field and the CCD row; fill it in, or remove the row"
              .formatted(file, id));
    }
  }

  /** The view in which a transit fits; null if it is to be left out. */
  private @Nullable View judge(String id, Triad star, Ccd ccd) {
    transits++;
    View view = View.of(LAW, star, ccd);
    for (int n = 0; n < switches.size(); n++) {
      long at = switches.get(n);
      if (Math.abs(ccd.time() - at) < NEAR_SWITCH) {
        View before = View.of(LAW.phaseAt(at - 1), star, ccd);
        View after = View.of(LAW.phaseAt(at), star, ccd);
        boolean fitsBefore = before.misfit(ccd).isEmpty();
        if (fitsBefore != after.misfit(ccd).isEmpty()) {
          CommandedAttitude.bound(switchBounds, n, fitsBefore, ccd.time());
          return fitsBefore ? before : after;
        } else if (Math.abs(ccd.time() - at) < Tcb.DAY) {
          // The satellite may have been between the two phases.
          return view;
        }
      }
    }
    String cause = view.misfit(ccd);
    if (cause.isEmpty()) {
      return view;
    } else if (misfits.count() == 0) {
      firstCause = "of source %s at %s, %s".formatted(id, Utc.format(ccd.time()), cause);
    }
    misfits.add(id);
    return null;
  }

  /** For a table that does not say, the strip that the image was nearest to. */
  private static Ccd onStrip(Ccd c, double eta) {
    int strip = (int) Math.max(0, Math.min(9, Math.round((FIRST_STRIP - eta) / STRIP_PITCH) + 1));
    return c.at(strip, c.positionMas());
  }
}
