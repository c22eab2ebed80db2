package org.sphaera.astrometry;

import static org.sphaera.astrometry.Tcb.DAY;
import static org.sphaera.astrometry.Tcb.SECOND;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.error.BadInputException;

/**
 * Instants as people write them, through TCB, TDB, TT, TAI and the leap seconds.
 *
 * <p>TAI - UTC is held at 10 s before 1972 and at 37 s from 2017 on. Every scale is counted here in
 * nanoseconds from its own reading 2010-01-01T00:00, with days of 86400 s.
 */
public final class Utc {
  private static final LocalDateTime ORIGIN = LocalDateTime.of(2010, 1, 1, 0, 0);
  private static final long MILLISECOND = SECOND / 1000;

  /** Inside these years the difference of any two instants fits in a {@code long}. */
  private static final int FIRST_YEAR = 1900;

  private static final int LAST_YEAR = 2150;

  /** TDB = TCB - L_B (TCB - T_0) + TDB_0, by IAU 2006 Resolution B3. */
  private static final double L_B = 1.550519768e-8;

  private static final long T_0 = Tcb.ofJulianDate(2_443_144.5003725);
  private static final long TDB_0 = -65_500;
  private static final long TT_MINUS_TAI = 32_184 * MILLISECOND;
  private static final long TAI_MINUS_UTC_IN_1972 = 10 * SECOND;

  /** The midnights (UTC) that followed a leap second. */
  private static final long[] LEAPS =
      Arrays.stream(
              """
              1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01
              1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07
              1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01"""
                  .split("\\s+"))
          .mapToLong(month -> count(YearMonth.parse(month).atDay(1).atStartOfDay()))
          .toArray();

  private static final Pattern JULIAN_YEAR = Pattern.compile("J?(\\d{4}(?:\\.\\d*)?)");
  private static final Pattern JULIAN_DATE = Pattern.compile("(?:JD ?)?(\\d{7}(?:\\.\\d*)?)");
  private static final Pattern ZONED = Pattern.compile(".*T.*[Z+-].*");
  private static final Pattern SECOND_SIXTY = Pattern.compile("(T\\d\\d:\\d\\d):60");
  private static final DateTimeFormatter ISO =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS", Locale.ROOT);

  /** The scales on which tables give times. */
  public enum Scale {
    TCB,
    TDB,
    TT,
    TAI,
    UTC
  }

  private Utc() {}

  /** The instant at which a scale reads so many nanoseconds from its own 2010-01-01T00:00. */
  public static long toTcb(long reading, Scale scale) {
    return switch (scale) {
      case TCB -> reading;
      case TDB -> reading - TDB_0 + Math.round(L_B / (1 - L_B) * ((double) reading - (double) T_0));
      case TT -> toTcb(reading - TT_MINUS_TAI, Scale.TAI);
      // The offset changes by 1.6e-8 s a second, so one iteration reaches the nanosecond.
      case TAI -> reading + tcbMinusTai(reading + tcbMinusTai(reading));
      case UTC -> toTcb(reading + taiMinusUtc(reading), Scale.TAI);
    };
  }

  /** The UTC of an instant to the nearest millisecond, such as {@code 2016-12-31T23:59:60.250}. */
  public static String format(long time) {
    long tai = Math.floorDiv(time - tcbMinusTai(time) + MILLISECOND / 2, MILLISECOND) * MILLISECOND;
    long utc = tai - TAI_MINUS_UTC_IN_1972;
    for (long midnight : LEAPS) {
      if (utc < midnight) {
        break;
      }
      utc -= SECOND;
      if (utc < midnight) {
        return ISO.format(ORIGIN.plusNanos(utc)).replace(":59.", ":60.");
      }
    }
    return ISO.format(ORIGIN.plusNanos(utc));
  }

  /**
   * The instant of an ISO 8601 date or date-time (UTC, unless it gives an offset), or of a Julian
   * year or Julian date (TCB, as in catalogues).
   *
   * @throws BadInputException if the text is none of these, or lies outside 1900 to 2150
   */
  public static long parse(String text) {
    return parse(text, Scale.UTC);
  }

  /** Like {@link #parse(String)}, for calendar dates on any scale. */
  public static long parse(String text, Scale scale) {
    String plain = text.strip().toUpperCase(Locale.ROOT);
    Matcher year = JULIAN_YEAR.matcher(plain);
    if (year.matches()) {
      double julianYear = Double.parseDouble(year.group(1));
      requireInRange(julianYear, text);
      return Tcb.ofJulianYear(julianYear);
    }
    Matcher date = JULIAN_DATE.matcher(plain);
    if (date.matches()) {
      double julianDate = Double.parseDouble(date.group(1));
      requireInRange(Tcb.julianYear(0) + (julianDate - Tcb.julianDate(0)) / 365.25, text);
      return Tcb.ofJulianDate(julianDate);
    }
    try {
      return parseCalendar(plain.replace(' ', 'T'), text, scale);
    } catch (DateTimeException e) {
      throw new BadInputException(
          "'"
              + text
              + "' is not a date: write 2016-07-01 or 2016-07-01T12:30:00 (UTC), a Julian year"
              + " such as 2016.5 or J2016.5, or a Julian date such as 2457571.0",
          e);
    }
  }

  private static long parseCalendar(String iso, String text, Scale scale) {
    // java.time knows no leap seconds: read second 60 as 59, and add the second in TAI.
    String ordinary = SECOND_SIXTY.matcher(iso).replaceFirst("$1:59");
    LocalDateTime reading = reading(ordinary);
    requireInRange(reading.getYear(), text);
    long utc = count(reading);
    if (scale != Scale.UTC && ordinary.equals(iso) && !ZONED.matcher(iso).matches()) {
      return toTcb(utc, scale);
    }
    long tai = utc + taiMinusUtc(utc);
    if (!ordinary.equals(iso)) {
      if (taiMinusUtc(utc + SECOND) == taiMinusUtc(utc)) {
        throw new BadInputException("'" + text + "' is not a leap second: use seconds below 60");
      }
      tai += SECOND;
    }
    return toTcb(tai, Scale.TAI);
  }

  private static LocalDateTime reading(String iso) {
    if (ZONED.matcher(iso).matches()) {
      return OffsetDateTime.parse(iso).withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime();
    }
    return iso.contains("T") ? LocalDateTime.parse(iso) : LocalDate.parse(iso).atStartOfDay();
  }

  private static void requireInRange(double year, String text) {
    if (year < FIRST_YEAR || year >= LAST_YEAR + 1) {
      throw new BadInputException(
          "'" + text + "' is out of range: use a date from " + FIRST_YEAR + " to " + LAST_YEAR);
    }
  }

  private static long count(LocalDateTime reading) {
    return Duration.between(ORIGIN, reading).toNanos();
  }

  private static long taiMinusUtc(long utc) {
    return TAI_MINUS_UTC_IN_1972 + SECOND * Arrays.stream(LEAPS).filter(t -> t <= utc).count();
  }

  /** At the geocentre; TDB - TT is its annual term alone, good to 0.05 ms. */
  private static long tcbMinusTai(long time) {
    double earthAnomaly = (357.04 + 0.9856003 * ((double) time / DAY)) * Units.DEG;
    double tdbMinusTt = 1.657e-3 * SECOND * StrictMath.sin(earthAnomaly);
    return Math.round(L_B * (double) (time - T_0) + tdbMinusTt) - TDB_0 + TT_MINUS_TAI;
  }
}
