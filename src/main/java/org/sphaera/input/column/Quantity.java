package org.sphaera.input.column;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.Unit;

/**
 * What the numbers in a column mean. The reader's rules follow from this alone, and so hold for
 * every {@link Field} alike.
 *
 * @param unit in which readers get it, and in which a column is unless it says otherwise; null if
 *     any is taken as it is
 * @param least in that unit. A value below it or above {@code most} is in another unit, or no value
 * @param low in that unit. A number that is all nines, as -999 and 99.99 are, is a placeholder
 *     unless it lies between this and {@code high}
 */
public record Quantity(
    @Nullable Unit unit, Need need, Form form, double least, double most, double low, double high) {
  /** What becomes of a cell that cannot be used. An empty one is the reader's to judge. */
  public enum Need {
    /** It is refused. */
    STRICT,
    /**
     * A placeholder counts as empty, as one measurement among many may; anything else is refused.
     */
    MEASURED,
    /** It counts as empty. */
    DISPENSABLE
  }

  /** In what further ways it may be written. */
  public enum Form {
    PLAIN,
    /** Sexagesimal, in hours, or split over columns. */
    COORDINATE,
    /** It includes cos(dec), unless it is in seconds of time. */
    EASTWARD,
    /** A date, or a count from some origin. */
    INSTANT
  }

  /** Of an id, a flag or other text. */
  static final Quantity NONE = of(null, Need.STRICT);

  static final Quantity COORDINATE = strict(Unit.DEG).as(Form.COORDINATE);
  static final Quantity INSTANT = measured(Unit.NANOSECOND).as(Form.INSTANT).usually(-998, 9998);

  static Quantity strict(@Nullable Unit unit) {
    return of(unit, Need.STRICT);
  }

  static Quantity measured(@Nullable Unit unit) {
    return of(unit, Need.MEASURED);
  }

  static Quantity dispensable(@Nullable Unit unit) {
    return of(unit, Need.DISPENSABLE);
  }

  private static Quantity of(@Nullable Unit unit, Need need) {
    return new Quantity(unit, need, Form.PLAIN, -Double.MAX_VALUE, Double.MAX_VALUE, -98, 98);
  }

  Quantity within(double lowest, double highest) {
    return new Quantity(unit, need, form, lowest, highest, low, high);
  }

  Quantity within(double size) {
    return within(-size, size);
  }

  Quantity usually(double above, double below) {
    return new Quantity(unit, need, form, least, most, above, below);
  }

  Quantity as(Form other) {
    return new Quantity(unit, need, other, least, most, low, high);
  }

  /** That of this quantity's standard error, which for any plain angle is in mas. */
  Quantity error(boolean eastward) {
    Unit ofError = Unit.DEG.equals(unit) || Unit.RAD.equals(unit) ? Unit.MAS : unit;
    return of(ofError, need == Need.DISPENSABLE ? need : Need.MEASURED)
        .within(0, Double.MAX_VALUE)
        .usually(0, 998)
        .as(eastward || form == Form.EASTWARD ? Form.EASTWARD : Form.PLAIN);
  }

  /** Whether a number, which is {@code value} in this quantity's unit, stands for none. */
  public boolean isPlaceholder(double number, double value) {
    return !(value > low && value < high) && isNines(number);
  }

  /** Whether a number is 99 or more in size, and has no other digit. */
  public static boolean isNines(double number) {
    double size = Math.abs(number);
    // A float's digits, since the column may hold floats.
    return size >= 99
        && (long) size % 100 == 99
        && Float.toString((float) size).matches("9+\\.(9+|0)");
  }

  /**
   * Whether a column with this unit is some other quantity. Seconds and days may stand for angles.
   */
  public boolean excludes(String declared) {
    return unit != null
        && unit.excludes(declared)
        && (form == Form.PLAIN
            || form == Form.INSTANT
            || Unit.NANOSECOND.excludes(declared.replaceFirst("[/. ].*", "")));
  }

  /** The units that may end a column's name, as in RAdeg and start_jd; the first is empty. */
  public List<String> endings() {
    String angles =
        " deg rad arcsec mas uas degrees radians arcmin muas milliarcsec microarcsec arcseconds";
    String all =
        unit == null
            ? ""
            : switch (unit.kind()) {
              case ANGLE ->
                  unit.power() > 0
                      ? " masyr# masperyr# masperyear# uasyr# uasperyr# arcsecyr# arcsecperyr# arcsecperyear# asyr# degyr# radyr# mas uas arcsec"
                          .replace("#", unit.power() > 1 ? "" + unit.power() : "")
                      : angles
                          + (form == Form.COORDINATE
                              ? " hours hms dms hour hr hrs h d"
                              : form == Form.EASTWARD ? " s" : "");
              case LENGTH -> unit.power() > 0 ? " kms kmpers kmsec ms mpers" : " au km m pc kpc";
              case TIME ->
                  " ns year yr years jyear days day d s "
                      + (form == Form.INSTANT
                          ? "jd mjd rev bjd obmt utc tcb tdb iso date time"
                          : "h hr hours");
              case MAGNITUDE -> " mag mmag";
              case NUMBER -> " percent";
            };
    return List.of(all.split(" ", -1));
  }
}
