package org.sphaera.input.catalogue;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.CelestialFrame;
import org.sphaera.astrometry.Tcb;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Table;
import org.sphaera.input.column.TimeColumn;
import org.sphaera.table.format.DecimalMark;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Heading.Fact;

/**
 * Finds the epoch at which a catalogue's positions hold. The first to speak decides: the user, a
 * column of epochs, the position's metadata, the table's keywords, and what the columns' names
 * imply. The last is an assumption, and is noted.
 */
final class EpochChoice {
  private static final double HIPPARCOS = 1991.25;
  private static final Pattern STATED =
      Pattern.compile("(?i)\\bEp(?:och)? ?[= ] ?([JB]?[12]\\d{3}(?:\\.\\d+)?)");
  private static final Pattern YEAR = Pattern.compile("(?i)([JB]?) ?([12]\\d{3}(?:\\.\\d*)?)");

  private final Table table;
  private final String fallback;
  private final boolean byRow;

  /** Whether the column is only called epoch, which may be that of an eclipse or an observation. */
  private final boolean loose;

  private final boolean inDays;
  private final double tableEpoch;

  /** The last cell that held a year, and that year; most catalogues have only one. */
  private @Nullable Object lastValue;

  private double lastYear;
  private @Nullable TimeColumn dates;
  private boolean assumptionNoted;

  /** {@code fallback} says, for a note, which epoch the caller gives a star that has none. */
  EpochChoice(Table table, Field longitude, String fallback) {
    this.table = table;
    this.fallback = fallback;
    Heading position = table.heading(longitude);
    Heading column = table.heading(Field.REF_EPOCH);
    double stated = stated(position);
    inDays = column.unit().matches("(?i)d|days?|.*jd.*");
    loose =
        !table.isChosen(Field.REF_EPOCH)
            && column.key().matches("epoch.*|obstime")
            && !column.key().endsWith("jd");
    // VizieR moves its own columns to J2000, whatever the catalogue's epoch column says.
    boolean moved =
        isComputedByVizier(position) || (position.name().contains("2000") && !Double.isNaN(stated));
    boolean periodic = loose && table.hasColumn("period", "per", "perioddays", "periodd", "porb");
    byRow =
        table.has(Field.REF_EPOCH)
            && Double.isNaN(table.options().epoch())
            && (table.isChosen(Field.REF_EPOCH) || !(moved || periodic));
    if (table.has(Field.REF_EPOCH) && periodic) {
      table.note(
          "Column %s stands beside a period, and was not taken as the epoch of the positions (see --column ref_epoch=NAME)."
              .formatted(column.name()));
    }
    if (!Double.isNaN(table.options().epoch())) {
      tableEpoch = table.options().epoch();
      if (table.has(Field.REF_EPOCH) && !loose) {
        table.note(
            "The epoch that was given replaces those in column %s.".formatted(column.name()));
      }
    } else if (!Double.isNaN(stated)) {
      tableEpoch = stated;
    } else {
      double keyword = isComputedByVizier(position) ? Double.NaN : ofKeywords();
      tableEpoch = Double.isNaN(keyword) && !byRow ? implied(position) : keyword;
    }
  }

  /**
   * The Julian year of the current row; NaN if nothing says.
   *
   * @param moving whether the star has a proper motion, without which its epoch does not matter
   */
  double epoch(String id, CelestialFrame frame, boolean moving) {
    Cell cell =
        byRow || !table.has(Field.REF_EPOCH)
            ? table.cell(Field.REF_EPOCH)
            : new Cell(table, Field.REF_EPOCH, null);
    double own = byRow && !cell.isEmpty() ? year(cell, moving) : Double.NaN;
    if (!Double.isNaN(own)) {
      return own;
    }
    if (byRow && cell.isEmpty()) {
      table.tally("star", "had no reference epoch").add(id);
    }
    if (!Double.isNaN(tableEpoch) || !moving) {
      return tableEpoch;
    }
    boolean old = !Double.isNaN(frame.usualEpoch());
    if (!assumptionNoted) {
      assumptionNoted = true;
      table.note(
          "Positions without an epoch were taken to hold at %s; --epoch YEAR gives another."
              .formatted(old ? "the equinox of their frame, " + frame.name() : fallback));
    }
    return frame.usualEpoch();
  }

  private double year(Cell cell, boolean needed) {
    if (Objects.equals(cell.value(), lastValue)) {
      return lastYear;
    }
    try {
      double year =
          cell.value() instanceof Number number ? number.doubleValue() : year(cell.text());
      if (!isPlausible(year) && (loose || DecimalMark.isPlain(cell.text()))) {
        year = cell.number();
      }
      if (isPlausible(year) && !inDays) {
        lastValue = cell.value();
        lastYear = year;
        return year;
      } else if (!loose) {
        dates = dates == null ? TimeColumn.ofDates(table, Field.REF_EPOCH) : dates;
        return Tcb.julianYear(dates.instant(cell));
      }
    } catch (BadInputException e) {
      if (needed && !loose) {
        throw cell.refusal(
            "is not a Julian year between 1700 and 2200, nor a date. Mend it, or give --epoch YEAR");
      }
    }
    cell.ignore();
    return Double.NaN;
  }

  private static boolean isPlausible(double year) {
    return year >= 1700 && year <= 2200;
  }

  /** The Julian year in 2016.0, J2016 or B1950; NaN for any other text. */
  private static double year(String text) {
    Matcher year = YEAR.matcher(text.replace(',', '.'));
    if (!year.matches()) {
      return Double.NaN;
    }
    double number = Double.parseDouble(year.group(2));
    return year.group(1).equalsIgnoreCase("B") ? Tcb.julianYearOfBesselian(number) : number;
  }

  static double stated(Heading position) {
    Matcher matcher =
        STATED.matcher(position.get(Fact.DESCRIPTION) + " Ep=" + position.get(Fact.EPOCH));
    return matcher.find() ? year(matcher.group(1)) : FrameChoice.epochInName(position.name());
  }

  private static boolean isComputedByVizier(Heading position) {
    return position.name().matches("(?i)_RA(\\.icrs|_icrs|J2000)");
  }

  private double ofKeywords() {
    String plain = table.parameter("refepoch", "refepoc", "referenceepoch");
    double year = year(plain.isEmpty() ? table.parameter("epoch", "obstime") : plain);
    if (table.isChosen(Field.REF_EPOCH)) {
      return Double.NaN;
    } else if (!isPlausible(year)) {
      if (!plain.isEmpty()) {
        table.note(
            "The table's header gives the reference epoch '%s', which is no year; --epoch YEAR gives one."
                .formatted(Words.shown(plain)));
      }
      return Double.NaN;
    } else if (plain.isEmpty()) {
      table.note(
          "The table's header gives the epoch J%s, which was used; --epoch YEAR gives another."
              .formatted(year));
    }
    return year;
  }

  private double implied(Heading position) {
    String id = table.heading(Field.SOURCE_ID).key();
    boolean moves = table.has(Field.PMRA) || table.has(Field.PM);
    boolean hipparcosNames =
        position.key().matches("ra(deg|rad|hms|icrs)")
            || (position.key().equals("ra")
                && (table.hasColumn("de", "pmde") || (moves && table.hasColumn("plx"))));
    if (isComputedByVizier(position)) {
      return assumed(2000, "VizieR computes " + position.name() + " for the epoch J2000.0", moves);
    } else if (id.equals("hip") && hipparcosNames && !hasGaiaIds()) {
      return assumed(
          HIPPARCOS, "The columns are those of Hipparcos, whose epoch is J1991.25", true);
    } else if (moves && (id.equals("mainid") || table.hasColumn("plxvalue", "rvzradvel"))) {
      return assumed(2000, "The columns are those of SIMBAD, whose epoch is J2000.0", true);
    } else if (moves && position.name().contains("2000")) {
      return assumed(2000, "The name " + position.name() + " suggests the epoch J2000.0", true);
    }
    return Double.NaN;
  }

  /** A table of Gaia's may be matched by its column of Hipparcos numbers. */
  private boolean hasGaiaIds() {
    return table.headings().stream()
        .map(Heading::key)
        .anyMatch(key -> key.matches("source(id)?|designation|(gaia)?e?dr\\d.*"));
  }

  private double assumed(double year, String reason, boolean matters) {
    if (matters) {
      table.note(reason + ". That epoch was used; --epoch YEAR gives another.");
    }
    return year;
  }
}
