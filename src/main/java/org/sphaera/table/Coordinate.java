package org.sphaera.table;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.table.text.DecimalMark;

/** Reads a column of right ascensions or declinations, decimal or sexagesimal, into degrees. */
public final class Coordinate {
  private static final Pattern SEXAGESIMAL =
      Pattern.compile(
          "([-+\u2212]?)(\\d{1,3})([hd°: ]) *(\\d\\d?(?:[.,]\\d+)?)"
              + "(?:[m'′: ] *(\\d\\d?(?:[.,]\\d*)?))?[ms'′\"″]?");

  private final Table table;
  private final Field field;
  private final boolean rightAscension;
  private final String unit;

  /** From the declared unit to degrees; NaN if the column is declared sexagesimal. */
  private final double factor;

  private Coordinate(Table table, Field field, boolean rightAscension) {
    this.table = table;
    this.field = field;
    this.rightAscension = rightAscension;
    unit = Unit.bare(table.heading(field).unit());
    factor = isSexagesimal(unit) ? Double.NaN : table.factor(field, Unit.DEG);
  }

  static Coordinate ra(Table table, Field field) {
    return new Coordinate(table, field, true);
  }

  static Coordinate dec(Table table, Field field) {
    return new Coordinate(table, field, false);
  }

  /** Whether a unit is spelled like h:m:s or dms. */
  public static boolean isSexagesimal(String unit) {
    return Unit.bare(unit).matches("(h+|d+):?m+:?s+");
  }

  /** The coordinate in the current row, or NaN if the cell is empty. */
  double degrees() {
    Cell cell = table.cell(field);
    if (cell.isEmpty()) {
      return Double.NaN;
    }
    boolean decimal = !(cell.value() instanceof String text) || DecimalMark.isPlain(text);
    Matcher parts = decimal ? null : SEXAGESIMAL.matcher(cell.text());
    double degrees =
        parts != null && parts.matches() ? sexagesimal(cell, parts) : cell.number() * factor;
    if (Double.isNaN(degrees)) {
      throw cell.refusal("is not sexagesimal, as the column's name or unit says");
    }
    // Radians that were rounded for print may lie a hair beyond the pole or the full circle.
    double slack = factor == 1 ? 0 : 1e-7;
    double low = rightAscension ? 0 : -90;
    double high = rightAscension ? 360 : 90;
    if (degrees < low - slack || degrees > high + slack) {
      throw cell.refusal(
          "is outside %d to %d degrees. If the unit is another, give it with --column %s=NAME:UNIT"
              .formatted((int) low, (int) high, field.label()));
    }
    return Math.max(low, Math.min(high, degrees)) % 360;
  }

  private double sexagesimal(Cell cell, Matcher parts) {
    double minutes = Double.parseDouble(DecimalMark.plain(parts.group(4)));
    double seconds =
        parts.group(5) == null ? 0 : Double.parseDouble(DecimalMark.plain(parts.group(5)));
    if (minutes >= 60 || seconds > 60) {
      throw cell.refusal("has more than 60 minutes or seconds");
    }
    double size = Integer.parseInt(parts.group(2)) + minutes / 60 + seconds / 3600;
    boolean negative = !parts.group(1).isEmpty() && !parts.group(1).equals("+");
    return (negative ? -size : size) * (isInHours(cell, parts.group(3)) ? 15 : 1);
  }

  private boolean isInHours(Cell cell, String mark) {
    if ("hd°".contains(mark)) {
      return mark.equals("h");
    }
    if (rightAscension && Unit.parse(unit).equals(Optional.of(Unit.DEG))) {
      throw cell.refusal(
          "looks like hours, but the column is declared in degrees. Say which it is with --column"
              + " ra=NAME:hms or ra=NAME:dms");
    }
    return rightAscension && !unit.startsWith("d");
  }
}
