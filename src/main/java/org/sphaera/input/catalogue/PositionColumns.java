package org.sphaera.input.catalogue;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Units;
import org.sphaera.error.BadInputException;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Coordinate;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Table;
import org.sphaera.table.format.Unit;

/** Reads a catalogue's positions, in its own frame, from whichever columns hold them. */
final class PositionColumns {

  /**
   * A longitude and a latitude in degrees.
   *
   * @param coarse whether they come from sexagesimal columns, for want of the decimal ones
   */
  record Place(double longitude, double latitude, boolean coarse) {}

  private static final Pattern SIGNED_LATITUDE =
      Pattern.compile("(.*?[^\\s,eE])[\\s,]*([-+\u2212].*)");
  private static final Pattern DIVIDER = Pattern.compile("\\s*,\\s*|\\s+");

  /** Two columns that give the same right ascension agree to this, in degrees. */
  private static final double SAME = 0.02;

  private final Table table;
  private final Field first;
  private final Field second;
  private final Coordinate longitude;
  private final Coordinate latitude;
  private final Coordinate raHms;
  private final Coordinate decDms;

  /** Whether other columns may still tell the unit of a right ascension that has none. */
  private boolean doubtful;

  private boolean confirmed;
  private double scale = 1;

  PositionColumns(Table table) {
    this.table = table;
    boolean equatorial = table.has(Field.RA) && table.has(Field.DEC);
    boolean galactic = table.has(Field.GLON) && table.has(Field.GLAT);
    boolean chosen = table.isChosen(Field.GLON) && galactic;
    first = equatorial && !chosen ? Field.RA : galactic ? Field.GLON : Field.COORDINATES;
    second = first == Field.RA ? Field.DEC : first == Field.GLON ? Field.GLAT : first;
    longitude = Coordinate.longitude(table, first);
    latitude = Coordinate.latitude(table, second);
    raHms = Coordinate.longitude(table, Field.RA_HMS);
    decDms = Coordinate.latitude(table, Field.DEC_DMS);
    doubtful =
        first == Field.RA
            && Unit.isBlank(table.heading(first).unit())
            && Stream.of(Field.RA_DEG, Field.RA_RAD, Field.RA_HMS).anyMatch(table::has);
  }

  /** The field that holds the longitude, or both coordinates. */
  Field longitudeField() {
    return first;
  }

  Field latitudeField() {
    return second;
  }

  /** The position in the current row; null if it has none. */
  @Nullable Place place() {
    if (first == Field.COORDINATES) {
      return pair(table.cell(first));
    }
    double alpha = longitude.degrees();
    double delta = latitude.degrees();
    if (alpha == 0 && delta == 0 && table.cell(Field.RA_ERROR).isZero()) {
      return null;
    } else if (!Double.isNaN(alpha + delta)) {
      if (doubtful) {
        compare(alpha);
      }
      return new Place(scaled(alpha), delta, false);
    }
    alpha = raHms.degrees();
    delta = decDms.degrees();
    return Double.isNaN(alpha + delta) ? null : new Place(alpha, delta, true);
  }

  /** After the last row, says if the range of the numbers hints at another unit than degrees. */
  void noteRange() {
    if (first != Field.RA || confirmed || !longitude.staysWithin(24)) {
      return;
    }
    String ra = table.heading(first).name();
    String radians =
        longitude.staysWithin(2 * Math.PI) && latitude.staysWithin(Math.PI / 2)
            ? " If both coordinates are radians, give --column ra=%s:rad --column dec=%s:rad."
                .formatted(ra, table.heading(second).name())
            : "";
    table.note(
        "Column %s has no unit and no value above 24; it was read as degrees. If it holds hours, give --column ra=%s:h.%s"
            .formatted(ra, ra, radians));
  }

  private double scaled(double alpha) {
    if (alpha * scale > 360) {
      throw table.cell(first).refusal("is more than 24 hours");
    }
    return alpha * scale == 360 ? 0 : alpha * scale;
  }

  /** Takes the right ascension as hours if a column with a unit in its name shows that it is. */
  private void compare(double alpha) {
    double other =
        table.has(Field.RA_DEG)
            ? table.value(Field.RA_DEG)
            : table.has(Field.RA_RAD) ? table.value(Field.RA_RAD) / Units.DEG : hmsOrNaN();
    boolean degrees = Math.abs(other - alpha) < SAME;
    boolean hours = Math.abs(other - 15 * alpha) < SAME;
    if (Double.isNaN(other) || (degrees && hours)) {
      // Close to zero the two readings are near each other; the nearer one serves for this row.
      scale = Math.abs(other - 15 * alpha) < Math.abs(other - alpha) ? 15 : 1;
      return;
    }
    doubtful = false;
    confirmed = degrees || hours;
    scale = hours ? 15 : 1;
    if (hours) {
      String ra = table.heading(first).name();
      table.note(
          "Column %s was read as hours, which agrees with the table's other right ascension (see --column ra=%s:UNIT)."
              .formatted(ra, ra));
    }
  }

  private double hmsOrNaN() {
    try {
      return raHms.degrees();
    } catch (BadInputException e) {
      // The column is only being compared with.
      return Double.NaN;
    }
  }

  /** Both coordinates in one cell: SIMBAD's "10 00 00.0 +20 00 00", or astropy's "150.0,20.0". */
  private @Nullable Place pair(Cell cell) {
    String text = cell.text();
    if (cell.isEmpty() || text.startsWith("No Coord")) {
      return null;
    }
    List<String> words = text.length() > 200 ? List.of() : List.of(DIVIDER.split(text));
    Matcher signed = SIGNED_LATITUDE.matcher(text);
    List<String> halves;
    if (words.size() == 2 || (words.size() == 3 && text.split(",", -1).length == 3)) {
      halves = words;
    } else if (!words.isEmpty() && signed.matches()) {
      halves = List.of(signed.group(1), signed.group(2));
    } else if (words.size() == 6) {
      halves =
          List.of(String.join(" ", words.subList(0, 3)), String.join(" ", words.subList(3, 6)));
    } else {
      throw cell.refusal("is not a pair of coordinates, such as 10 00 00 +20 00 00 or 150.0 20.0");
    }
    double alpha = longitude.degrees(cell.with(halves.get(0)));
    double delta = latitude.degrees(cell.with(halves.get(1)));
    return Double.isNaN(alpha + delta) ? null : new Place(alpha, delta, false);
  }

  /** The parallax in mas from the distance that astropy writes after a pair; else NaN. */
  double parallaxOfPair() {
    if (first != Field.COORDINATES) {
      return Double.NaN;
    }
    String[] units = table.heading(first).unit().split(",", -1);
    String[] words = table.cell(first).text().split(",", -1);
    return units.length != 3 || words.length != 3
        ? Double.NaN
        : Unit.parse(units[2], Unit.PARSEC)
            .map(unit -> 1000 / (table.cell(first).with(words[2]).number() * unit.in(Unit.PARSEC)))
            .filter(parallax -> parallax > 0 && parallax < 1e4)
            .orElse(Double.NaN);
  }
}
