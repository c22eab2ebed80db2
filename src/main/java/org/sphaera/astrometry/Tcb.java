package org.sphaera.astrometry;

/**
 * Instants as {@code long} nanoseconds of TCB from J2010.0 (JD 2455197.5), as in the Gaia archive.
 * Subtract instants as integers before going to {@code double}.
 */
public final class Tcb {
  public static final long SECOND = 1_000_000_000L;
  public static final long DAY = 86_400 * SECOND;

  /** The Julian year. */
  public static final long YEAR = 31_557_600 * SECOND;

  private static final double ORIGIN_JULIAN_DATE = 2_455_197.5;
  private static final double ORIGIN_JULIAN_YEAR = 2010;

  private Tcb() {}

  public static long ofJulianDate(double julianDate) {
    return whole(julianDate - ORIGIN_JULIAN_DATE, DAY);
  }

  public static long ofJulianYear(double julianYear) {
    return whole(julianYear - ORIGIN_JULIAN_YEAR, YEAR);
  }

  public static double julianDate(long time) {
    return ORIGIN_JULIAN_DATE + (double) time / DAY;
  }

  public static double julianYear(long time) {
    return ORIGIN_JULIAN_YEAR + (double) time / YEAR;
  }

  /** The Julian year of a Besselian one, such as the 1950 of B1950. */
  public static double julianYearOfBesselian(double besselianYear) {
    return 2000 + (2_415_020.31352 + (besselianYear - 1900) * 365.242198781 - 2_451_545) / 365.25;
  }

  /** The nanoseconds in {@code count} units, exact for the whole units. */
  private static long whole(double count, long unit) {
    double floor = Math.floor(count);
    return ((long) floor) * unit + Math.round((count - floor) * (double) unit);
  }
}
