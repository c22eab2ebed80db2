package org.sphaera.input.column;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.sphaera.astrometry.Tcb;

/**
 * One way of counting time: it reads {@code atOrigin} at the instant {@code origin}.
 *
 * @param name for messages
 * @param unit in nanoseconds
 * @param origin see {@link Tcb}
 * @param low the least count that is plausible
 */
record TimeCount(String name, long unit, long origin, double atOrigin, double low, double high) {
  static final TimeCount NANOSECONDS =
      new TimeCount("nanoseconds from J2010.0", 1, 0, 0, -6e18, 6e18);
  static final TimeCount JULIAN_DATE =
      new TimeCount("Julian dates", Tcb.DAY, 0, 2_455_197.5, 2_415_020, 2_524_595);
  static final TimeCount MODIFIED_JULIAN_DATE =
      new TimeCount("modified Julian dates", Tcb.DAY, 0, 55_197, 15_020, 124_595);
  static final TimeCount JULIAN_YEAR = new TimeCount("Julian years", Tcb.YEAR, 0, 2010, 1900, 2200);

  /** Gaia's on-board clock, in revolutions of six hours. */
  static final TimeCount REVOLUTIONS =
      new TimeCount(
          "on-board revolutions",
          Tcb.DAY / 4,
          Tcb.ofJulianDate(2_457_023.75),
          1717.6256,
          0,
          30_000);

  /** The count of {@code unit}s from an instant, which messages call {@code name}. */
  static TimeCount from(String name, long unit, long origin) {
    return new TimeCount(
        name,
        unit,
        origin,
        0,
        (-3.5e18 - (double) origin) / (double) unit,
        (5.5e18 - (double) origin) / (double) unit);
  }

  /** This count where it is told from others by its size. */
  TimeCount within(double least, double most) {
    return new TimeCount(name, unit, origin, atOrigin, least, most);
  }

  boolean covers(double count) {
    return count >= low && count <= high;
  }

  /** The instant of a count; exact for its whole units. */
  long instant(double count) {
    double units = count - atOrigin;
    double whole = Math.floor(units);
    return origin + ((long) whole) * unit + Math.round((units - whole) * (double) unit);
  }

  /** The instant of a count with more digits than a double has. */
  long instant(BigDecimal count) {
    return origin
        + count
            .subtract(BigDecimal.valueOf(atOrigin))
            .multiply(BigDecimal.valueOf(unit))
            .setScale(0, RoundingMode.HALF_EVEN)
            .longValue();
  }
}
