package org.sphaera.table;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Star;

/** Reads star catalogues as they come from the Gaia archive, VizieR or a spreadsheet. */
public final class CatalogueReader {
  public static final double HIPPARCOS_EPOCH = 1991.25;

  private static final Layout LAYOUT =
      new Layout(
          "a catalogue",
          List.of(Field.RA, Field.DEC),
          List.of(
              Field.SOURCE_ID,
              Field.RA_HMS,
              Field.DEC_DMS,
              Field.PARALLAX,
              Field.PMRA,
              Field.PMDEC,
              Field.RADIAL_VELOCITY,
              Field.REF_EPOCH,
              Field.PHOT_G_MEAN_MAG,
              Field.FRAME_REFERENCE));

  // Far beyond any star: a larger value is a placeholder, or in another unit.
  private static final double MAX_PARALLAX_MAS = 1e4;
  private static final double MAX_MOTION_MAS_PER_YEAR = 1e5;
  private static final double MAX_VELOCITY_KM_PER_S = 3e5;
  private static final double MAX_MAGNITUDE = 50;

  private static final Set<Double> PLACEHOLDERS =
      Set.of(-99.0, -99.99, -999.0, -9999.0, 999.0, 9999.0);

  private final Table table;
  private final Coordinate ra;
  private final Coordinate dec;
  private final Coordinate raHms;
  private final Coordinate decDms;
  private final double toParallax;
  private final double toPmra;
  private final double toPmdec;
  private final double toVelocity;
  private final double tableEpoch;
  private final boolean epochByRow;

  private final Occurrences noPosition =
      new Occurrences("row", "had no position and could not be used");
  private final Occurrences coarse =
      new Occurrences("star", "had no decimal position; the sexagesimal one was used");
  private final Occurrences noParallax = new Occurrences("star", "had no parallax; 0 was used");
  private final Occurrences noMotion = new Occurrences("star", "had no proper motion; 0 was used");
  private final Occurrences noEpoch = new Occurrences("star", "had no reference epoch");
  private long completed;

  private CatalogueReader(Table table) {
    this.table = table;
    ra = Coordinate.ra(table, Field.RA);
    dec = Coordinate.dec(table, Field.DEC);
    raHms = Coordinate.ra(table, Field.RA_HMS);
    decDms = Coordinate.dec(table, Field.DEC_DMS);
    toParallax = table.factor(Field.PARALLAX, Unit.MAS);
    toPmra = table.factor(Field.PMRA, Unit.MAS_PER_YEAR);
    toPmdec = table.factor(Field.PMDEC, Unit.MAS_PER_YEAR);
    toVelocity = table.factor(Field.RADIAL_VELOCITY, Unit.KM_PER_S);
    tableEpoch = tableEpoch(table);
    // VizieR moves its J2000 columns to their own epoch, whatever the catalogue's epoch column
    // says.
    boolean moved = table.heading(Field.RA).name().contains("2000") && !Double.isNaN(tableEpoch);
    epochByRow = table.has(Field.REF_EPOCH) && !moved;
  }

  /**
   * Hands each star to {@code stars}, in the file's order. In a large file, duplicate ids are found
   * only after the last star.
   */
  public static ReadReport read(Path file, ReadOptions options, Consumer<Star> stars) {
    try (Table table = Table.open(file, LAYOUT, options);
        UniqueIds ids = new UniqueIds(table, UniqueIds.IN_MEMORY)) {
      CatalogueReader reader = new CatalogueReader(table);
      while (table.next()) {
        Star star = reader.star();
        if (star != null) {
          if (table.has(Field.SOURCE_ID)) {
            ids.add(star.id());
          }
          stars.accept(star);
        }
      }
      ids.finish();
      return reader.report();
    }
  }

  /** The star in the current row; null if it has no position. */
  private @Nullable Star star() {
    double alpha = ra.degrees();
    double delta = dec.degrees();
    boolean sexagesimal = Double.isNaN(alpha + delta);
    if (sexagesimal) {
      alpha = raHms.degrees();
      delta = decDms.degrees();
    }
    if (Double.isNaN(alpha + delta)) {
      noPosition.add(table.place());
      return null;
    }
    String id =
        table.has(Field.SOURCE_ID)
            ? table.cell(Field.SOURCE_ID).id()
            : Long.toString(table.count());
    if (id.equalsIgnoreCase("total") || id.equalsIgnoreCase("sum")) {
      throw table
          .cell(Field.SOURCE_ID)
          .refusal("marks a spreadsheet's row of sums. Remove the row");
    }
    double parallax = bounded(Field.PARALLAX, toParallax, MAX_PARALLAX_MAS, "mas");
    double pmra = bounded(Field.PMRA, toPmra, MAX_MOTION_MAS_PER_YEAR, "mas/yr");
    double pmdec = bounded(Field.PMDEC, toPmdec, MAX_MOTION_MAS_PER_YEAR, "mas/yr");
    double velocity = bounded(Field.RADIAL_VELOCITY, toVelocity, MAX_VELOCITY_KM_PER_S, "km/s");
    if (PLACEHOLDERS.contains(parallax)) {
      throw table
          .cell(Field.PARALLAX)
          .refusal("looks like a placeholder. Leave a missing value empty");
    }
    if (sexagesimal) {
      coarse.add(id);
    }
    if (Double.isNaN(parallax)) {
      noParallax.add(id);
    }
    if (Double.isNaN(pmra + pmdec)) {
      noMotion.add(id);
    }
    completed += Double.isNaN(parallax + pmra + pmdec) ? 1 : 0;
    double radialMotion = orZero(Astrometry.radialMotion(velocity, parallax));
    return new Star(
        id,
        epoch(id),
        new Astrometry(alpha, delta, orZero(parallax), orZero(pmra), orZero(pmdec), radialMotion),
        bounded(Field.PHOT_G_MEAN_MAG, 1, MAX_MAGNITUDE, "mag"),
        table.cell(Field.FRAME_REFERENCE).flag());
  }

  private double bounded(Field field, double factor, double limit, String unit) {
    Cell cell = table.cell(field);
    double value = cell.numberOrNaN() * factor;
    if (Math.abs(value) > limit) {
      throw cell.refusal(
          "is beyond %d %s. Check the column's unit, and leave a missing value empty"
              .formatted((long) limit, unit));
    }
    return value;
  }

  private double epoch(String id) {
    if (!epochByRow) {
      return tableEpoch;
    }
    Cell cell = table.cell(Field.REF_EPOCH);
    if (cell.isEmpty()) {
      noEpoch.add(id);
      return tableEpoch;
    }
    boolean prefixed =
        cell.value() instanceof String text && text.regionMatches(true, 0, "J", 0, 1);
    double year =
        (prefixed ? new Cell(table, Field.REF_EPOCH, cell.text().substring(1)) : cell).number();
    if (year < 1700 || year > 2200) {
      throw cell.refusal("is not a Julian year between 1700 and 2200");
    }
    return year;
  }

  private static double tableEpoch(Table table) {
    Heading position = table.heading(Field.RA);
    boolean hipparcos =
        Heading.key(table.heading(Field.SOURCE_ID).name()).equals("hip")
            && Heading.key(position.name()).matches("ra(deg|rad|hms|icrs)");
    if (Double.isNaN(position.epoch()) && hipparcos && !table.has(Field.REF_EPOCH)) {
      table.note(
          "The columns are those of the Hipparcos catalogue; its epoch, J1991.25, was used.");
      return HIPPARCOS_EPOCH;
    }
    return position.epoch();
  }

  private ReadReport report() {
    if (table.count() > 0 && noPosition.count() == table.count()) {
      throw table.refusal(
          "no row has coordinates in the columns %s and %s."
              .formatted(table.heading(Field.RA).name(), table.heading(Field.DEC).name()));
    }
    if (!table.has(Field.SOURCE_ID)) {
      table.note(
          "The table has no id column; row numbers serve as ids (see --column source_id=NAME).");
    }
    List.of(noPosition, coarse, noParallax, noMotion, noEpoch).forEach(table::note);
    return table.report(noPosition.count(), completed);
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
