package org.sphaera.table.catalogue;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.CelestialFrame;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Units;
import org.sphaera.error.BadInputException;
import org.sphaera.table.column.Cell;
import org.sphaera.table.column.FurtherColumns;
import org.sphaera.table.column.Table;
import org.sphaera.table.format.Field;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.format.Unit;

/** Turns the rows of one catalogue into stars in the ICRS. */
public final class StarRows {
  // Far beyond any star: a larger value is a placeholder, or in another unit.
  private static final double MAX_PARALLAX_MAS = 1e4;
  private static final double MAX_MOTION_MAS_PER_YEAR = 1e5;
  private static final double MAX_MAGNITUDE = 50;

  private static final Pattern SECONDS_OF_TIME =
      Pattern.compile("(?<![a-zA-Zµμ])(m?)s(?![a-zA-Z])");

  private final Table table;
  private final StarIds ids;
  private final FurtherColumns further;
  private final PositionColumns positions;
  private final FrameChoice frames;
  private final EpochChoice epochs;
  private final double toParallax;
  private final double toParsec;
  private final double toVelocity;
  private final Map<Field, Double> toMotion = new EnumMap<>(Field.class);
  private final boolean hasMotionPairs;
  private final boolean motionLacksCosine;

  private final Occurrences noPosition;
  private final Occurrences coarse;
  private Occurrences noParallax;
  private Occurrences noMotion;

  // Of the star last read.
  boolean lacksParallax;
  boolean lacksMotion;

  /** See {@link EpochChoice} for {@code fallbackEpoch}. */
  StarRows(Table table, StarIds ids, String fallbackEpoch, List<String> keep) {
    further = new FurtherColumns(table, keep);
    this.table = table;
    this.ids = ids;
    positions = new PositionColumns(table);
    frames = new FrameChoice(table, positions.longitudeField(), positions.latitudeField());
    epochs = new EpochChoice(table, positions.longitudeField(), fallbackEpoch);
    toParallax = table.factor(Field.PARALLAX, Unit.MAS);
    toParsec = parsecs(table);
    toVelocity = table.factorOrIgnored(Field.RADIAL_VELOCITY, Unit.KM_PER_S);
    hasMotionPairs =
        positions.longitudeField() == Field.COORDINATES
            && table.has(Field.PM)
            && !table.has(Field.PMRA);
    motionLacksCosine = readsPlainRate(table.heading(Field.PMRA));
    noPosition = table.tally("row", "had no position and could not be used");
    coarse = table.tally("star", "had no decimal position; the sexagesimal one was used");
    noParallax = table.tally("star", "had no parallax; 0 was used");
    noMotion = table.tally("star", "had no proper motion; 0 was used");
    if (!table.has(Field.SOURCE_ID) && !table.isChosen(Field.SOURCE_ID)) {
      table.note(
          "The table has no id column; row numbers serve as ids (see --column source_id=NAME).");
    }
  }

  /** The radial velocity in km/s in the current row; NaN if it is missing or a placeholder. */
  public static double radialVelocity(Table table, double factor) {
    Cell cell = table.cell(Field.RADIAL_VELOCITY);
    double number = cell.numberWithin(Units.LIGHT_KM_S / factor);
    if (Cell.isNines(number, 999)) {
      cell.ignore();
      return Double.NaN;
    }
    return number * factor;
  }

  /** The magnitude in the current row; NaN if it is missing or a placeholder, such as 99.99. */
  public static double magnitude(Table table, Field field) {
    return table.cell(field).numberWithin(MAX_MAGNITUDE);
  }

  /** The star in the current row; null, and counted as skipped, if it has no position. */
  @Nullable Star star() {
    PositionColumns.Place place = positions.place();
    if (place == null) {
      noPosition.add(table.place());
      table.findings().skipped++;
      return null;
    }
    String id = ids.next(table);
    CelestialFrame frame = frames.frame();
    boolean galactic = frame.equals(CelestialFrame.GALACTIC);
    // SIMBAD gives the motion in the ICRS, whatever the frame of the position.
    boolean paired = hasMotionPairs && !table.has(Field.PM_L);
    boolean ownMotion = !paired && (!galactic || table.has(Field.PM_L) || !table.has(Field.PMRA));
    double[] motion =
        galactic && ownMotion ? motion(Field.PM_L, Field.PM_B) : motion(Field.PMRA, Field.PMDEC);
    double pmra =
        motion[0] * (motionLacksCosine ? StrictMath.cos(place.latitude() * Units.DEG) : 1);
    double pmdec = motion[1];
    double parallax = parallax();
    double velocity = radialVelocity(table, toVelocity);
    if (place.coarse()) {
      coarse.add(id);
    }
    lacksParallax = Double.isNaN(parallax);
    lacksMotion = Double.isNaN(pmra + pmdec);
    if (lacksParallax) {
      noParallax.add(id);
    }
    if (lacksMotion) {
      noMotion.add(id);
    }
    table.findings().completed += Double.isNaN(parallax + pmra + pmdec) ? 1 : 0;
    Astrometry given =
        new Astrometry(
            place.longitude(),
            place.latitude(),
            orZero(parallax),
            orZero(pmra),
            orZero(pmdec),
            orZero(Astrometry.radialMotion(velocity, parallax)));
    boolean moving = given.pmra() != 0 || given.pmdec() != 0;
    double epoch = epochs.epoch(id, frame, moving);
    Astrometry icrs = frame.toIcrs(given, epoch, moving);
    if (!ownMotion) {
      // Only the position was in another frame.
      icrs =
          new Astrometry(
              icrs.ra(),
              icrs.dec(),
              given.parallax(),
              given.pmra(),
              given.pmdec(),
              given.radialMotion());
    }
    return new Star(
        id,
        epoch,
        icrs,
        magnitude(table, Field.PHOT_G_MEAN_MAG),
        frameReference(),
        velocity,
        further.read().with(NamedValues.NU_EFF, new ColourColumns(table).nuEff()));
  }

  /** For a reader that leaves a missing value out, although the star has 0 in its place. */
  void keepGaps() {
    noParallax = table.tally("star", "had no parallax to compare");
    noMotion = table.tally("star", "had no proper motion to compare, and stayed in place");
  }

  CelestialFrame frame() {
    return frames.frame();
  }

  /** Adds the notes that need all the rows. */
  void finish() {
    positions.noteRange();
  }

  /** Whether a proper motion is the plain rate of the right ascension, without cos(dec). */
  private boolean readsPlainRate(Heading pmra) {
    String inArcsec = SECONDS_OF_TIME.matcher(pmra.unit()).replaceFirst("$1arcsec");
    Optional<Unit> unit = Unit.parse(inArcsec, Unit.MAS_PER_YEAR);
    if (inArcsec.equals(pmra.unit()) || unit.isEmpty()) {
      // A SkyCoord calls the usual proper motion pm_ra_cosdec, and the plain rate pm_ra.
      return pmra.name().endsWith(".pm_ra") && !pmra.get(Heading.Fact.FRAME).isEmpty();
    }
    toMotion.put(Field.PMRA, 15 * unit.get().in(Unit.MAS_PER_YEAR));
    boolean plain = !(pmra.name() + pmra.get(Heading.Fact.DESCRIPTION)).contains("cos");
    table.note(
        "Column %s is in seconds of time, and was multiplied by 15%s (see --column pmra=NAME:UNIT)."
            .formatted(pmra.name(), plain ? " cos(dec)" : ""));
    return plain;
  }

  /** A distance stands in for a parallax only if its unit is stated. */
  private static double parsecs(Table table) {
    Heading distance = table.heading(Field.DISTANCE);
    Optional<Unit> unit = Unit.parse(distance.unit(), Unit.PARSEC);
    if (table.has(Field.PARALLAX) || unit.isEmpty()) {
      return Double.NaN;
    }
    table.note(
        "The parallaxes were computed from column %s (--column distance=none ignores it)."
            .formatted(distance.name()));
    return unit.get().in(Unit.PARSEC);
  }

  private double parallax() {
    if (!table.has(Field.PARALLAX)) {
      if (Double.isNaN(toParsec)) {
        return positions.parallaxOfPair();
      }
      double parallax =
          1000 / (table.cell(Field.DISTANCE).numberWithin(Double.MAX_VALUE) * toParsec);
      return parallax > 0 && parallax <= MAX_PARALLAX_MAS ? parallax : Double.NaN;
    }
    Cell cell = table.cell(Field.PARALLAX);
    double number = cell.numberOrNaN();
    // A near star may have 99.99 mas, but none has as much below zero.
    if (Cell.isNines(number, number < 0 ? 99 : 999) && isAbsurd(number * toParallax)) {
      throw placeholder(cell);
    }
    return bounded(cell, number * toParallax, MAX_PARALLAX_MAS, "mas");
  }

  /** In uas, 999 is an ordinary parallax. */
  private static boolean isAbsurd(double parallaxMas) {
    return parallaxMas < -0.9 || parallaxMas > 900;
  }

  /** Both components in mas/yr; NaN where one is missing. */
  private double[] motion(Field along, Field across) {
    Cell first = table.cell(along);
    Cell second = table.cell(across);
    if (hasMotionPairs && along == Field.PMRA) {
      // SIMBAD's exports have both in one cell.
      Cell both = table.cell(Field.PM);
      String[] words = both.text().split("\\s+", -1);
      first = both.with(words.length == 2 ? words[0] : null);
      second = both.with(words.length == 2 ? words[1] : null);
    }
    return new double[] {motion(first, second), motion(second, first)};
  }

  /** One component of -99.99 may be real; two are not, and nor is 9999 mas/yr. */
  private double motion(Cell cell, Cell other) {
    double number = cell.numberOrNaN();
    Double factor = toMotion.get(cell.field());
    if (factor == null) {
      // Asked for late, so that a column which is not used cannot stop the table by its unit.
      factor = table.factor(cell.field(), Unit.MAS_PER_YEAR);
      toMotion.put(cell.field(), factor);
    }
    double motion = number * factor;
    if (Cell.isNines(number, 99)) {
      if (other.numberOrNaN() == number || (Math.abs(motion) >= 9999 && Math.abs(number) >= 9999)) {
        throw placeholder(cell);
      } else if (Math.abs(motion) >= 999) {
        table
            .tally(
                "star",
                "had a proper motion of all nines, which was used; leave it empty if it is a placeholder")
            .add(table.place());
      }
    }
    return bounded(cell, motion, MAX_MOTION_MAS_PER_YEAR, "mas/yr");
  }

  private boolean frameReference() {
    Cell cell = table.cell(Field.FRAME_REFERENCE);
    try {
      return cell.flag();
    } catch (BadInputException e) {
      cell.ignore();
      return false;
    }
  }

  private static BadInputException placeholder(Cell cell) {
    return cell.refusal(
        "looks like a placeholder. Leave a missing value empty, or ignore the column with --column %s=none"
            .formatted(cell.field().label()));
  }

  private static double bounded(Cell cell, double value, double limit, String unit) {
    if (Math.abs(value) > limit) {
      throw cell.refusal(
          "is beyond %d %s. Check the column's unit, and leave a missing value empty"
              .formatted((long) limit, unit));
    }
    return value;
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
