package org.sphaera.input.catalogue;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.CelestialFrame;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Star;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.FurtherColumns;
import org.sphaera.input.column.Quantity;
import org.sphaera.input.column.Table;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.format.Unit;

/** Turns the rows of one catalogue into stars in the ICRS. */
final class StarRows {
  private final Table table;
  private final StarIds ids;
  private final FurtherColumns further;
  private final PositionColumns positions;
  private final FrameChoice frames;
  private final EpochChoice epochs;
  private final boolean hasDistances;
  private final boolean hasMotionPairs;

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
    // A distance stands in for a parallax only if its unit is stated.
    hasDistances =
        !table.has(Field.PARALLAX)
            && Unit.parse(table.heading(Field.DISTANCE).unit(), Unit.PARSEC).isPresent();
    if (hasDistances) {
      table.note(
          "The parallaxes were computed from column %s (--column distance=none ignores it)."
              .formatted(table.heading(Field.DISTANCE).name()));
    }
    hasMotionPairs =
        positions.longitudeField() == Field.COORDINATES
            && table.has(Field.PM)
            && !table.has(Field.PMRA);

    if (hasMotionPairs) {
      // Both components are in that column, and in its unit.
      int both =
          table.headings().stream()
              .map(Heading::name)
              .toList()
              .indexOf(table.heading(Field.PM).name());
      table.assign(Field.PMRA, both);
      table.assign(Field.PMDEC, both);
    }
    noPosition = table.tally("row", "had no position and could not be used");
    coarse = table.tally("star", "had no decimal position; the sexagesimal one was used");
    noParallax = table.tally("star", "had no parallax; 0 was used");
    noMotion = table.tally("star", "had no proper motion; 0 was used");
    if (!table.has(Field.SOURCE_ID) && !table.isChosen(Field.SOURCE_ID)) {
      table.note(
          "The table has no id column; row numbers serve as ids (see --column source_id=NAME).");
    }
  }

  /** The star in the current row; null, and counted as skipped, if it has no position. */
  private @Nullable Star star() {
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
    boolean ownMotion =
        !paired && (!galactic || table.has(Field.PM_L) || hasMotionPairs || !table.has(Field.PMRA));
    double[] motion =
        galactic && ownMotion ? motion(Field.PM_L, Field.PM_B) : motion(Field.PMRA, Field.PMDEC);
    double pmra = table.eastward(Field.PMRA, motion[0], place.latitude());
    double pmdec = motion[1];
    double parallax = parallax();
    double velocity = table.value(Field.RADIAL_VELOCITY);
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
        table.value(Field.PHOT_G_MEAN_MAG),
        table.cell(Field.FRAME_REFERENCE).flagOrFalse(),
        velocity,
        further.read().with(NamedValues.NU_EFF, new ColourColumns(table).nuEff()));
  }

  /** For a reader that leaves a missing value out, although the star has 0 in its place. */
  void keepGaps(boolean compared) {
    noParallax =
        compared ? table.tally("star", "had no parallax to compare") : new Occurrences("", "");
    noMotion = compared ? table.tally("star", "had no proper motion to compare") : noParallax;
  }

  CelestialFrame frame() {
    return frames.frame();
  }

  /** Hands over the star of each row that has a position. */
  void forEach(Consumer<Star> stars) {
    while (table.next()) {
      Star star = star();
      if (star != null) {
        stars.accept(star);
      }
    }
    positions.noteRange();
  }

  private double parallax() {
    double parallax = table.value(Field.PARALLAX);
    return table.has(Field.PARALLAX)
        ? parallax
        : hasDistances ? 1000 / table.value(Field.DISTANCE) : positions.parallaxOfPair();
  }

  /** Both components in mas/yr; NaN where one is missing. */
  private double[] motion(Field along, Field across) {
    Cell first = table.cell(along);
    Cell second = table.cell(across);
    if (hasMotionPairs && along == Field.PMRA) {
      // SIMBAD's exports have both in one cell.
      String[] words = table.cell(Field.PM).text().split("\\s+", -1);
      first = first.with(words.length == 2 ? words[0] : null);
      second = second.with(words.length == 2 ? words[1] : null);
    }
    // One component of -99.99 may be real, but not two.
    if (Objects.equals(first.value(), second.value()) && Quantity.isNines(first.numberOrNaN())) {
      throw first.placeholder();
    }
    double[] motion =
        hasMotionPairs && along == Field.PMRA
            ? new double[] {first.quantity(), second.quantity()}
            : new double[] {table.value(along), table.value(across)};
    if (Arrays.stream(motion).anyMatch(part -> Math.abs(part) >= 999 && Quantity.isNines(part))) {
      table
          .tally(
              "star",
              "had a proper motion of all nines, which was used; leave it empty if it is a placeholder")
          .add(table.place());
    }
    return motion;
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
