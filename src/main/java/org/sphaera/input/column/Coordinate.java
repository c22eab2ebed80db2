package org.sphaera.input.column;

import java.util.stream.Stream;
import org.sphaera.table.format.Unit;

/** Reads longitudes or latitudes into degrees: decimal, sexagesimal, or split over columns. */
public final class Coordinate {
  private final Table table;
  private final Field field;
  private final boolean longitude;
  private final boolean split;
  private final String unit;

  /** From the declared unit to degrees; NaN if the column is declared sexagesimal. */
  private final double factor;

  /** The largest size among the plain numbers of a column without a unit; NaN before the first. */
  private double largest = Double.NaN;

  private Coordinate(Table table, Field field, boolean longitude) {
    this.table = table;
    this.field = field;
    this.longitude = longitude;
    split =
        (field == Field.RA && isSplit(Field.RA_HOURS, Field.RA_MINUTES))
            || (field == Field.DEC && isSplit(Field.DEC_DEGREES, Field.DEC_MINUTES));
    String declared = table.heading(field).unit();
    unit = Unit.isBlank(declared) ? "" : Unit.bare(declared);
    if (Unit.isSexagesimal(declared)) {
      factor = Double.NaN;
    } else if (unit.equals("d") || unit.startsWith("deg,")) {
      factor = 1;
    } else {
      factor =
          field == Field.COORDINATES
              ? Unit.parse(declared, Unit.DEG).map(theirs -> theirs.in(Unit.DEG)).orElse(1.0)
              : table.factor(field);
    }
  }

  public static Coordinate longitude(Table table, Field field) {
    return new Coordinate(table, field, true);
  }

  public static Coordinate latitude(Table table, Field field) {
    return new Coordinate(table, field, false);
  }

  /** The coordinate in the current row, or NaN if the cell is empty. */
  public double degrees() {
    return degrees(table.cell(field));
  }

  /** The coordinate in a cell of this column, or in a part of one. */
  public double degrees(Cell cell) {
    if (cell.isEmpty()) {
      return Double.NaN;
    }
    double degrees;
    try {
      degrees = split ? joined(cell) : single(cell);
    } catch (NumberFormatException e) {
      throw cell.refusal(String.valueOf(e.getMessage()));
    }
    if (Double.isNaN(degrees)) {
      throw cell.refusal("is not sexagesimal, as the column's name or unit says");
    }
    // Radians that were rounded for print may lie a hair beyond the pole or the full circle.
    double slack = factor == 1 ? 0 : 1e-7;
    double low = longitude ? 0 : -90;
    double high = longitude ? 360 : 90;
    if (field == Field.GLON && degrees < 0 && degrees >= -180) {
      return degrees + 360;
    } else if (degrees < low - slack || degrees > high + slack) {
      throw cell.refusal(
          "is outside %d to %d degrees%s. If the unit is another, give it with --column %s=NAME:UNIT. Leave a missing value empty, and remove a row of sums"
              .formatted(
                  (int) low,
                  (int) high,
                  factor == 1 || unit.isEmpty()
                      ? ""
                      : " when it is read as "
                          + (unit.startsWith("rad") ? "radians" : unit)
                          + ", as its name or its unit says",
                  field.label()));
    }
    return degrees >= 360 ? 0 : Math.max(low, Math.min(high, degrees));
  }

  /** Whether the column has no unit and holds plain numbers, none of them above {@code size}. */
  public boolean staysWithin(double size) {
    return largest <= size;
  }

  /** Beside ra_max, ra_min is a bound and no count of minutes. */
  private boolean isSplit(Field whole, Field minutes) {
    return table.has(minutes)
        && (table.isChosen(minutes)
            || (table.share(field, whole) && !table.hasColumn("ramax", "decmax", "demax")));
  }

  private double single(Cell cell) {
    Sexagesimal angle = cell.value() instanceof String text ? Sexagesimal.parse(text) : null;
    if (angle == null) {
      double number = cell.number();
      if (unit.isEmpty() && !(Math.abs(number) <= largest)) {
        largest = Math.abs(number);
      }
      return number * factor;
    }
    boolean hours = longitude && field != Field.GLON;
    if (hours && !angle.hasUnit() && factor == 1 && !unit.isEmpty()) {
      throw cell.refusal(
          "looks like hours, but the column is declared in degrees. Say which it is with --column"
              + " ra=NAME:hms or ra=NAME:dms");
    }
    return angle.size() * (angle.isInHours(hours && !unit.matches("[d°º].*")) ? 15 : 1);
  }

  /** The sign may stand in a column of its own, or before any part, as in -0 30 0 and 0 -30 0. */
  private double joined(Cell whole) {
    Cell minutes = table.cell(longitude ? Field.RA_MINUTES : Field.DEC_MINUTES);
    Cell seconds = table.cell(longitude ? Field.RA_SECONDS : Field.DEC_SECONDS);
    if (whole.number() != Math.rint(whole.number()) && !minutes.isEmpty()) {
      throw whole.refusal(
          "has a fraction, though column %s seems to hold its minutes. If it does not, give --column %s=none"
              .formatted(table.heading(minutes.field()).name(), minutes.field().label()));
    }
    boolean negative =
        (!longitude && isMinus(table.cell(Field.DEC_SIGN).text()))
            || Stream.of(whole, minutes, seconds).anyMatch(c -> !c.isEmpty() && isMinus(c.text()));
    double size = Sexagesimal.join(size(whole), size(minutes), size(seconds));
    boolean hours = longitude && (unit.isEmpty() || unit.startsWith("h"));
    return (negative ? -size : size) * (hours ? 15 : 1);
  }

  private static double size(Cell part) {
    return part.isEmpty() ? 0 : Math.abs(part.number());
  }

  private static boolean isMinus(String text) {
    return !text.isEmpty() && "-\u2212\u2013Ss".indexOf(text.charAt(0)) >= 0;
  }
}
