package org.sphaera.astrometry;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.MAS;

import java.util.Locale;

/**
 * A frame in which older or Galactic catalogues give positions, and the way from it to the ICRS.
 * The conventions are astropy's, so that a position which it converted comes back.
 */
public final class CelestialFrame {
  private static final Axes SAME =
      new Axes(new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));

  /** The offsets of the FK5's pole and equinox at J2000 (USNO Circular 179, section 3.5). */
  private static final Axes FROM_FK5 =
      Axes.aboutZ(22.9 * MAS).times(Axes.aboutY(-9.1 * MAS)).times(Axes.aboutX(-19.9 * MAS));

  /** From the FK4 at B1950 to the FK5 at J2000, and its change in a century (Murray 1989). */
  private static final Axes FK4_TO_FK5 =
      new Axes(
          new Vec3(0.9999256794956877, -0.0111814832204662, -0.0048590038153592),
          new Vec3(0.0111814832391717, 0.9999374848933135, -0.0000271625947142),
          new Vec3(0.0048590037723143, -0.0000271702937440, 0.9999881946023742));

  private static final Axes FK4_DRIFT =
      new Axes(
          new Vec3(-0.0026455262e-6, -1.1539918689e-6, 2.1111346190e-6),
          new Vec3(1.1540628161e-6, -0.0129042997e-6, 0.0236021478e-6),
          new Vec3(-2.1112979048e-6, -0.0056024448e-6, 0.0102587734e-6));

  /** The elliptic part of the annual aberration, which FK4 positions include, in radians. */
  private static final Vec3 E_TERMS = new Vec3(-1.62557e-6, -0.31919e-6, -0.13843e-6);

  /** The FK4 counts proper motions by the tropical year. */
  private static final double TROPICAL_YEARS_IN_A_JULIAN = 365.25 / 365.242198781;

  public static final CelestialFrame ICRS = new CelestialFrame("ICRS", SAME, Double.NaN);

  /** The pole and the origin of 1958, carried into the FK5. */
  public static final CelestialFrame GALACTIC =
      new CelestialFrame(
          "Galactic",
          FROM_FK5
              .times(Axes.aboutZ(-192.8594812065348 * DEG))
              .times(Axes.aboutY((27.12825118085622 - 90) * DEG))
              .times(Axes.aboutZ((122.9319185680026 - 180) * DEG)),
          Double.NaN);

  private final String name;

  /** To the ICRS; for the FK4, to its own axes at B1950. */
  private final Axes rotation;

  private final double fk4Equinox;

  private CelestialFrame(String name, Axes rotation, double fk4Equinox) {
    this.name = name;
    this.rotation = rotation;
    this.fk4Equinox = fk4Equinox;
  }

  /** The FK5 at the equinox of a Julian year, by the precession of Capitaine et al. (2003). */
  public static CelestialFrame fk5(double equinox) {
    double t = (equinox - 2000) / 100;
    double zeta = 2.650545 + t * (2306.083227 + t * (0.2988499 + t * 0.01801828));
    double z = -2.650545 + t * (2306.077181 + t * (1.0927348 + t * 0.01826837));
    double theta = t * (2004.191903 - t * (0.4294934 + t * 0.04182264));
    return new CelestialFrame(
        String.format(Locale.ROOT, "FK5 (J%.1f)", equinox),
        FROM_FK5.times(Axes.precession(-z, -theta, -zeta)),
        Double.NaN);
  }

  /** The FK4 at the equinox of a Besselian year, by Newcomb's precession. */
  public static CelestialFrame fk4(double equinox) {
    double start = (equinox - 1850) / 1000;
    double t = (1950 - equinox) / 1000;
    double rate = 23035.545 + start * (139.720 + start * 0.060);
    double zeta = t * (rate + t * (30.240 - 0.27 * start + t * 17.995));
    double z = t * (rate + t * (109.480 + 0.39 * start + t * 18.325));
    double theta =
        t * (20051.12 - start * (85.29 + start * 0.37) - t * (42.65 + 0.37 * start + t * 41.8));
    return new CelestialFrame(
        String.format(Locale.ROOT, "FK4 (B%.1f)", equinox),
        Axes.precession(zeta, theta, z),
        equinox);
  }

  /** The Julian year at which positions hold unless more is said: the FK4's equinox; else NaN. */
  public double usualEpoch() {
    return Double.isNaN(fk4Equinox) ? Double.NaN : Tcb.julianYearOfBesselian(fk4Equinox);
  }

  /**
   * The parameters in the ICRS, at the same epoch.
   *
   * @param given with this frame's longitude and latitude in place of ra and dec
   * @param epoch a Julian year. It matters for the FK4, which turns by some mas a year.
   * @param hasMotion whether the proper motion was measured; if not, it stays zero
   */
  public Astrometry toIcrs(Astrometry given, double epoch, boolean hasMotion) {
    if (equals(ICRS)) {
      return given;
    }
    Triad triad = given.triad();
    Vec3 position = rotation.apply(triad.r());
    Vec3 motion = rotation.apply(triad.toCelestial(new Vec3(given.pmra(), given.pmdec(), 0)));
    if (!Double.isNaN(fk4Equinox)) {
      Vec3 mean = position.minus(E_TERMS).plus(position.times(position.dot(E_TERMS)));
      Vec3 drift = FK4_DRIFT.apply(mean).times(0.01);
      double years = (Double.isNaN(epoch) ? usualEpoch() : epoch) - 1950;
      position = FROM_FK5.apply(FK4_TO_FK5.apply(mean).plus(drift.times(years)));
      motion =
          FROM_FK5.apply(
              FK4_TO_FK5
                  .apply(motion.times(TROPICAL_YEARS_IN_A_JULIAN))
                  .plus(drift.times(1 / MAS)));
    }
    return Astrometry.at(
        position, given.parallax(), hasMotion ? motion : Vec3.ZERO, given.radialMotion());
  }

  /** The frame's usual name, such as "FK4 (B1950.0)". */
  public String name() {
    return name;
  }

  /** A matrix by its rows. The rotations turn the axes, not the vector. */
  private record Axes(Vec3 x, Vec3 y, Vec3 z) {
    static Axes aboutX(double angle) {
      double c = StrictMath.cos(angle);
      double s = StrictMath.sin(angle);
      return new Axes(new Vec3(1, 0, 0), new Vec3(0, c, s), new Vec3(0, -s, c));
    }

    static Axes aboutY(double angle) {
      double c = StrictMath.cos(angle);
      double s = StrictMath.sin(angle);
      return new Axes(new Vec3(c, 0, -s), new Vec3(0, 1, 0), new Vec3(s, 0, c));
    }

    static Axes aboutZ(double angle) {
      double c = StrictMath.cos(angle);
      double s = StrictMath.sin(angle);
      return new Axes(new Vec3(c, s, 0), new Vec3(-s, c, 0), new Vec3(0, 0, 1));
    }

    /** From the three angles of precession, in arcseconds. */
    static Axes precession(double zeta, double theta, double z) {
      return aboutZ(-z * ARCSEC).times(aboutY(theta * ARCSEC)).times(aboutZ(-zeta * ARCSEC));
    }

    Vec3 apply(Vec3 v) {
      return new Vec3(x.dot(v), y.dot(v), z.dot(v));
    }

    Axes times(Axes first) {
      return new Axes(first.mix(x), first.mix(y), first.mix(z));
    }

    private Vec3 mix(Vec3 weights) {
      return x.times(weights.x()).plus(y.times(weights.y())).plus(z.times(weights.z()));
    }
  }
}
