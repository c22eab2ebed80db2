package org.sphaera.table;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.sphaera.astrometry.Tcb;

/** The ways in which tables count TCB. */
public enum TimeScale {
  NANOSECONDS("ns|nanoseconds?", -6e18, 6e18),
  JULIAN_DATE("b?jd|d|days?", 2_415_020, 2_524_595),
  MODIFIED_JULIAN_DATE("mjd", 15_020, 124_595),
  JULIAN_YEAR("j?yr|j?years?|a", 1900, 2200),

  /** Gaia's on-board clock, in revolutions of six hours. */
  REVOLUTIONS("rev(olution)?s?|obmt", 0, 30_000);

  private static final double MJD_ORIGIN = 2_400_000.5;

  /** One instant on both clocks. */
  private static final double REFERENCE_REVOLUTION = 1717.6256;

  private static final double REFERENCE_JULIAN_DATE = 2_457_023.75;

  private final String spellings;
  private final double low;
  private final double high;

  TimeScale(String spellings, double low, double high) {
    this.spellings = spellings;
    this.low = low;
    this.high = high;
  }

  public static Optional<TimeScale> parse(String unit) {
    String bare = Unit.bare(unit);
    return Stream.of(values()).filter(scale -> bare.matches(scale.spellings)).findFirst();
  }

  /** The scale that a column declares by its unit or name, if any. An unknown unit is refused. */
  static Optional<TimeScale> declared(Table table, Field field) {
    Heading heading = table.heading(field);
    if (Unit.isBlank(heading.unit())) {
      return parse(heading.name());
    }
    return Optional.of(parse(heading.unit()).orElseThrow(() -> table.badUnit(field, "jd")));
  }

  /** Refuses a time column in any unit but ns: a Julian date in a double is off by milliarcsec. */
  static void requireNanoseconds(Table table, Field field) {
    if (declared(table, field).orElse(NANOSECONDS) != NANOSECONDS) {
      throw table.refusal(
          "column %s must hold integer nanoseconds of TCB from J2010.0; other units are too coarse."
              .formatted(table.heading(field).name()));
    }
  }

  /** Whether a count is plausible on this scale. */
  boolean covers(double count) {
    return count >= low && count <= high;
  }

  /** The instant in a cell, see {@link Tcb}. */
  long instant(Cell cell) {
    double count = cell.number();
    if (!covers(count)) {
      throw cell.refusal(
          "is out of range for the unit %s. Give the right one (ns, jd, mjd, year or rev) with --column %s=NAME:UNIT"
              .formatted(name().toLowerCase(Locale.ROOT).replace('_', ' '), cell.field().label()));
    }
    return switch (this) {
      case NANOSECONDS -> cell.integer();
      case JULIAN_DATE -> Tcb.ofJulianDate(count);
      case MODIFIED_JULIAN_DATE -> Tcb.ofJulianDate(MJD_ORIGIN + count);
      case JULIAN_YEAR -> Tcb.ofJulianYear(count);
      case REVOLUTIONS ->
          Tcb.ofJulianDate(REFERENCE_JULIAN_DATE)
              + Math.round((count - REFERENCE_REVOLUTION) / 4 * (double) Tcb.DAY);
    };
  }
}
