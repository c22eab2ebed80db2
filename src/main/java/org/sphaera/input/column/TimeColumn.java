package org.sphaera.input.column;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Heading.Fact;
import org.sphaera.table.format.Unit;

/**
 * Reads a column of times, for every kind of table. A cell is an ISO date or a count. The heading
 * leaves one or more ways to read a count, and the size of the values picks among those.
 */
public final class TimeColumn {
  private static final String UNITS =
      "jd, mjd, year, rev, or a count from an origin, such as d-since-2010.0, yr-since-2017.5 or ns-since-2010.0";

  private static final Pattern FROM_ORIGIN =
      Pattern.compile("(?i)(?:.*[ _])??([a-z]+?)[ _-]*(?:since|from|after|[+@])[ _-]*(.+)");
  private static final Pattern REDUCED_DATE =
      Pattern.compile("(?i).*jd[a-z_() ]*[-_ ]+(24\\d{5}(?:\\.\\d+)?)");
  private static final Pattern SCALE =
      Pattern.compile("(?i).*?(tcb|tdb|utc|tai|(?<=jd|[^a-z]|^)tt)(?![a-z]).*");
  private static final Pattern ISO_DATE = Pattern.compile("(?s)\\d{4}-\\d\\d-\\d\\d.*");

  /** Smaller counts than this, a quarter of an hour from J2010.0, are not taken for nanoseconds. */
  private static final double MIN_NANOSECONDS = 1e12;

  /** From 1950 on; smaller numbers may be revolutions, or days from some origin. */
  private static final TimeCount RECENT_MJD = TimeCount.MODIFIED_JULIAN_DATE.within(33_282, 88_069);

  private static final TimeCount GAIA_DAYS =
      TimeCount.from("days from J2010.0", Tcb.DAY, 0).within(-10_000, 15_000);
  private static final TimeCount GAIA_YEARS =
      TimeCount.from("years from J2017.5", Tcb.YEAR, Tcb.ofJulianYear(2017.5)).within(-100, 100);

  /** These count from an epoch that each row has for itself. */
  private static final TimeCount OWN_DAYS =
      TimeCount.from("days from the reference epoch", Tcb.DAY, 0).within(-60_000, 60_000);

  private static final TimeCount OWN_YEARS =
      TimeCount.from("years from the reference epoch", Tcb.YEAR, 0).within(-160, 160);

  private static final long GAIA_LAUNCH = Tcb.ofJulianYear(2013.96);

  /** Gaia scans 60 uas in a microsecond, so coarser times would spoil a global solution. */
  private static final double COARSEST_EXACT_NANOSECONDS = 1e3;

  /** What a table needs of its times. */
  private enum Use {
    /** A day or so. */
    DATES,
    /** The same, and a small count is one from the reference epoch. */
    EVENTS,
    /** A second or so. */
    MEASUREMENTS,
    /** The nanosecond. */
    EXACT
  }

  private final Table table;
  private final Field field;
  private final Heading heading;
  private final Use use;
  private final Utc.@Nullable Scale scale;
  private final boolean open;
  private final List<TimeCount> counts;

  /** What FITS's TIMEOFFS or TIMEZERO adds to every count, ns. */
  private final long offset;

  private boolean settled;
  private double finestNanoseconds = Double.NaN;

  private TimeColumn(Table table, Field field, Heading heading, Use use, List<TimeCount> unstated) {
    this.table = table;
    this.field = field;
    this.heading = heading;
    this.use = use;
    List<TimeCount> stated = stated();
    open = stated.isEmpty();
    counts = new ArrayList<>(open ? unstated : stated);
    scale = scale();
    offset = offset();
  }

  /** The times of epoch astrometry. */
  public static TimeColumn ofMeasurements(Table table, Field field) {
    return new TimeColumn(
        table,
        field,
        table.heading(field),
        Use.MEASUREMENTS,
        List.of(TimeCount.JULIAN_DATE, TimeCount.JULIAN_YEAR, RECENT_MJD, TimeCount.NANOSECONDS));
  }

  /** The epochs of a catalogue, where they are not years. */
  public static TimeColumn ofDates(Table table, Field field) {
    return new TimeColumn(
        table, field, table.heading(field), Use.DATES, List.of(TimeCount.JULIAN_DATE, RECENT_MJD));
  }

  /** The times of something that a catalogue's stars do, such as passing periastron. */
  public static TimeColumn ofEvents(Table table, Field field) {
    return new TimeColumn(
        table,
        field,
        table.heading(field),
        Use.EVENTS,
        List.of(
            TimeCount.JULIAN_DATE, RECENT_MJD, TimeCount.JULIAN_YEAR.within(1750, 2250), OWN_DAYS));
  }

  /** Whether a cell holds a count that is larger in size than a number. */
  public boolean exceeds(Cell cell, double size) {
    return !isDate(cell) && Math.abs(cell.number()) > size;
  }

  /** Says that the counts are not days from the reference epoch, if they can be anything else. */
  public void preferAbsolute() {
    if (counts.size() > 1) {
      counts.remove(OWN_DAYS);
    }
  }

  /** Whether a cell counts from the reference epoch, which its {@link #instant} then lacks. */
  public boolean isRelative(Cell cell) {
    return !isDate(cell) && List.of(OWN_DAYS, OWN_YEARS).contains(counts.get(0));
  }

  /** One end of the gaps. Without a unit of its own it has that of the other end. */
  public static TimeColumn ofGaps(Table table, Field field, Field other) {
    Heading own = table.heading(field);
    return new TimeColumn(
        table,
        field,
        Unit.isBlank(own.unit()) ? own.withUnit(table.heading(other).unit()) : own,
        Use.DATES,
        List.of(
            TimeCount.REVOLUTIONS,
            TimeCount.JULIAN_DATE,
            TimeCount.JULIAN_YEAR,
            RECENT_MJD,
            TimeCount.NANOSECONDS));
  }

  /** The times of observations and attitude. Call {@link #finish} after the last. */
  public static TimeColumn exact(Table table, Field field) {
    return new TimeColumn(
        table, field, table.heading(field), Use.EXACT, List.of(TimeCount.NANOSECONDS));
  }

  /** Whether the heading leaves the unit unsaid. */
  public boolean isOpen() {
    return open;
  }

  /** Whether a cell has no time. The archive writes that as 0, which in a count of years is one. */
  public boolean isMissing(Cell cell) {
    if (cell.isEmpty() || isDate(cell)) {
      return cell.isEmpty();
    }
    double number = cell.numberOrNaN();

    return Double.isNaN(number)
        || field.quantity().isPlaceholder(number, number)
        || (number == 0 && counts.stream().noneMatch(count -> count.unit() > 1 && count.covers(0)));
  }

  /** Drops the readings that a value does not fit. A date fits all. */
  public void narrow(Cell cell) {
    if (isDate(cell)) {
      return;
    }
    double number = cell.number();
    boolean tiny = open && use != Use.EXACT && Math.abs(number) < MIN_NANOSECONDS;
    counts.removeIf(count -> !count.covers(number) || (tiny && count.unit() == 1));
    if (counts.isEmpty()) {
      throw cell.refusal(
          (open
                  ? "fits no unit that the whole table could have: it is no Julian date, MJD, year or count of nanoseconds. "
                  : "is out of range for the column's unit. ")
              + mend());
    }
  }

  /** The instant in a cell, see {@link Tcb}. */
  public long instant(Cell cell) {
    if (isDate(cell)) {
      return date(cell);
    }
    boolean wholeNanoseconds = use == Use.EXACT && counts.get(0).unit() == 1;
    if (!settled) {
      settle(cell, wholeNanoseconds);
    }
    TimeCount count = counts.get(0);
    long reading = wholeNanoseconds ? count.origin() + cell.integer() : reading(cell, count);
    return scale == null ? reading + offset : Utc.toTcb(reading + offset, scale);
  }

  /** Refuses exact times of which even the finest had too few digits. */
  public void finish() {
    if (finestNanoseconds > COARSEST_EXACT_NANOSECONDS) {
      throw table.refusal(
          "the times in column %s are too coarse: they go in steps of %.0f ns, and at most %.0f will do. Give integer nanoseconds of TCB from J2010.0."
              .formatted(heading.name(), finestNanoseconds, COARSEST_EXACT_NANOSECONDS));
    } else if (finestNanoseconds > 1) {
      table.note(
          "The times go in steps of %.0f ns, in which the scan moves by %.1f uas."
              .formatted(finestNanoseconds, 0.06 * finestNanoseconds));
    }
  }

  private void settle(Cell cell, boolean wholeNanoseconds) {
    boolean chosenBySize = open || counts.size() > 1;
    if (!wholeNanoseconds) {
      narrow(cell);
    }
    if (counts.size() > 1) {
      throw table.refusal(
          "the times are ambiguous: they may be %s. %s."
              .formatted(
                  counts.stream().map(TimeCount::name).collect(Collectors.joining(" or ")),
                  mend()));
    }
    settled = true;
    TimeCount count = counts.get(0);
    if (use == Use.MEASUREMENTS
        && count.equals(GAIA_DAYS)
        && count.instant(cell.number()) < GAIA_LAUNCH) {
      throw table.refusal(
          "column %s counts days, and from J2010.0 they would lie before Gaia flew. From when do they count? %s."
              .formatted(heading.name(), mend()));
    }
    boolean certain =
        List.of(TimeCount.NANOSECONDS, TimeCount.JULIAN_DATE, TimeCount.REVOLUTIONS).contains(count)
            || (!open && count.equals(TimeCount.JULIAN_YEAR));
    if (chosenBySize && !certain) {
      table.note(
          "Column %s was read as %s; --column %s=%s:UNIT gives another unit or origin."
              .formatted(heading.name(), count.name(), field.label(), heading.name()));
    }
    if (scale != null && scale != Utc.Scale.TCB) {
      table.note("The times are %s, and were converted to TCB.".formatted(scale));
    }
  }

  private long reading(Cell cell, TimeCount count) {
    double number = cell.number();
    if (!count.covers(number)) {
      throw cell.refusal("is out of range for " + count.name() + ". " + mend());
    }
    if (count.unit() == 1 && cell.isInteger()) {
      return count.origin() + cell.integer();
    } else if (count.unit() > 1 && use != Use.EXACT) {
      return count.instant(number);
    }
    // The step of the last digit that the cell gives.
    BigDecimal digits = cell.value() instanceof String ? cell.decimal() : new BigDecimal(number);
    double step = cell.value() instanceof Float single ? Math.ulp(single) : Math.ulp(number);
    step =
        (cell.value() instanceof String ? digits.ulp().doubleValue() : step)
            * (double) count.unit();
    if (use == Use.MEASUREMENTS && step > (double) Tcb.SECOND) {
      throw cell.refusal(Cell.LOST_DIGITS);
    }
    finestNanoseconds = finestNanoseconds <= step ? finestNanoseconds : step;
    return count.instant(digits);
  }

  /** Whether a cell holds a calendar date, and no count. */
  private static boolean isDate(Cell cell) {
    return cell.value() instanceof String text
        && text.length() >= 10
        && text.charAt(4) == '-'
        && ISO_DATE.matcher(text).matches();
  }

  private long date(Cell cell) {
    if (scale == null && use != Use.DATES && use != Use.EVENTS) {
      table.note(
          "Dates were taken as UTC; for another scale give --column "
              + field.label()
              + "=NAME:tcb.");
    }
    try {
      return Utc.parse(cell.text(), scale == null ? Utc.Scale.UTC : scale);
    } catch (BadInputException e) {
      throw cell.refusal(
          "is not a date from 1900 to 2150, such as 2016-07-01 or 2016-07-01T12:30:00");
    }
  }

  private String mend() {
    return "Give the unit with --column %s=%s:UNIT, where UNIT may be %s"
        .formatted(field.label(), Words.shown(heading.name()), UNITS);
  }

  private long keywordUnit() {
    String unit = table.parameter("timeunit");
    return unit.isEmpty()
        ? Tcb.SECOND
        : size(unit)
            .orElseThrow(
                () ->
                    table.refusal(
                        "TIMEUNIT = %s is not known; give s, d or yr."
                            .formatted(Words.shown(unit))));
  }

  private long offset() {
    double sum = 0;
    for (String key : List.of("timeoffs", "timezero", "timezeri", "timezerf")) {
      String text = table.parameter(key);
      sum += text.isEmpty() ? 0 : new Cell(table, field, text).number();
    }
    if (sum == 0 || field == Field.REF_EPOCH) {
      return 0;
    } else if (Math.abs(sum * (double) keywordUnit()) > 100.0 * Tcb.YEAR) {
      throw table.refusal(
          "TIMEOFFS or TIMEZERO is over a century. Put the origin of the times into MJDREF instead.");
    }
    table.note("TIMEOFFS or TIMEZERO was added to the times.");
    return Math.round(sum * (double) keywordUnit());
  }

  private Utc.@Nullable Scale scale() {
    // Our own name ends in tcb whatever a file's general keyword says.
    for (String text :
        List.of(
            heading.unit(),
            heading.get(Fact.TIME_SCALE),
            heading.name(),
            table.parameter("timesys"))) {
      Matcher scale = SCALE.matcher(Words.shown(text));
      if (scale.matches()) {
        return Utc.Scale.valueOf(scale.group(1).toUpperCase(Locale.ROOT));
      }
    }
    return Unit.bare(heading.unit()).equals("unix") ? Utc.Scale.UTC : null;
  }

  /** The readings that the unit, the name and the metadata allow; none if they say nothing. */
  private List<TimeCount> stated() {
    String unit =
        Words.shown(heading.unit())
            .replaceAll("(?i)[ ,(_]*(tcb|tdb|utc|tai|\\btt)\\)?(?![a-z])", "")
            .strip();
    String bare = Unit.bare(unit);
    if (Unit.isBlank(unit)
        || bare.matches("isot?|date|time|datetime(64)?|fits|iso-?8601|jyearstr")) {
      List<TimeCount> named = spelled(Words.shown(heading.name()), true);
      boolean counts =
          named.isEmpty()
              && Unit.isBlank(unit)
              && !table.parameter("timeunit").isEmpty()
              && !heading.get(Fact.TIME_ORIGIN).isEmpty();
      return counts ? counted(keywordUnit()) : named;
    }
    List<TimeCount> byUnit = spelled(unit, false);
    if (!byUnit.isEmpty()) {
      return byUnit;
    }
    long size = size(unit).orElseThrow(() -> table.refusal(table.unknownUnit(field, UNITS)));
    // The name may say what the unit does not: mjd in days, or days_since_2010.
    List<TimeCount> byName =
        spelled(Words.shown(heading.name()), true).stream().filter(c -> c.unit() == size).toList();
    return byName.isEmpty() ? counted(size) : byName;
  }

  /** The readings of a plain unit, whose origin the metadata give, or else custom. */
  private List<TimeCount> counted(long size) {
    String origin = heading.get(Fact.TIME_ORIGIN);
    if (origin.matches("(?i)mjd-origin|2400000\\.50*") && size == Tcb.DAY) {
      return List.of(TimeCount.MODIFIED_JULIAN_DATE);
    } else if (origin.matches("24[1-9]\\d{4}(\\.\\d*)?") && size != Tcb.YEAR) {
      return List.of(TimeCount.from("a count from JD " + origin, size, origin(origin)));
    } else if (size == Tcb.DAY) {
      return List.of(
          TimeCount.JULIAN_DATE,
          TimeCount.MODIFIED_JULIAN_DATE,
          use == Use.EVENTS ? OWN_DAYS : GAIA_DAYS);
    } else if (size == Tcb.YEAR) {
      return List.of(TimeCount.JULIAN_YEAR, use == Use.EVENTS ? OWN_YEARS : GAIA_YEARS);
    } else if (size == 1) {
      return List.of(TimeCount.NANOSECONDS);
    }
    throw table.refusal(
        "column %s does not say from when it counts. %s.".formatted(heading.name(), mend()));
  }

  /** The reading of a unit or a name that implies an origin, such as mjd or days_since_2010. */
  private List<TimeCount> spelled(String text, boolean name) {
    Matcher counted = FROM_ORIGIN.matcher(text);
    Matcher reduced = REDUCED_DATE.matcher(text);
    String key = Words.key(text).replaceFirst("(tcb|tdb|utc|tai|tt|obs)$", "");
    if (counted.matches() && size(counted.group(1)).isPresent()) {
      return List.of(
          TimeCount.from(text, size(counted.group(1)).orElseThrow(), origin(counted.group(2))));
    } else if (reduced.matches()) {
      return List.of(
          reduced.group(1).matches("2400000\\.50*")
              ? TimeCount.MODIFIED_JULIAN_DATE
              : reduced.group(1).matches("2400000(\\.0*)?")
                  ? new TimeCount(text, Tcb.DAY, 0, 55_197.5, 15_020, 124_595)
                  : TimeCount.from(text, Tcb.DAY, origin(reduced.group(1))));
    } else if (key.matches("(.*time|t)?b?mjd|modifiedjulianda(te|y)s?")) {
      return List.of(TimeCount.MODIFIED_JULIAN_DATE);
    } else if (key.matches("(.*time|t)?[bh]?jd|(barycentric)?julianda(te|y)s?")) {
      return List.of(TimeCount.JULIAN_DATE);
    } else if (key.matches("b[tk]jd")) {
      return List.of(
          TimeCount.from(text, Tcb.DAY, origin(key.equals("btjd") ? "2457000" : "2454833")));
    } else if (key.matches("(obmt)?rev(olution)?s?|obmt")) {
      return List.of(TimeCount.REVOLUTIONS);
    } else if (key.equals("unix")) {
      return List.of(TimeCount.from("Unix time", Tcb.SECOND, origin("1970-01-01")));
    }
    return name && key.length() > 1 && size(key).isPresent()
        ? counted(size(key).orElseThrow())
        : List.of();
  }

  private static Optional<Long> size(String unit) {
    return Unit.parse(unit, Unit.NANOSECOND)
        .map(u -> Math.round(u.size()))
        .filter(size -> size > 0);
  }

  /** An origin is a reading of the column's own scale, so a date is not shifted here. */
  private long origin(String text) {
    try {
      Matcher modified = Pattern.compile("(?i)MJD ?(\\d{5}(\\.\\d*)?)").matcher(text);
      return modified.matches()
          ? TimeCount.MODIFIED_JULIAN_DATE.instant(Double.parseDouble(modified.group(1)))
          : Utc.parse(text.replaceFirst("^(J?\\d{4})_(\\d)$", "$1.$2"), Utc.Scale.TCB);
    } catch (BadInputException e) {
      throw table.refusal("the origin of column %s: %s.".formatted(heading.name(), e.getMessage()));
    }
  }
}
