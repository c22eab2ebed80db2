package org.sphaera.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Units;

/**
 * Reads epoch astrometry: the Gaia archive's tables, where a row is a transit and array cells hold
 * its CCDs, and flat tables with a row for each CCD.
 */
public final class EpochReader {
  private static final Layout LAYOUT =
      new Layout(
          "a table of epoch astrometry",
          List.of(
              Field.OBS_TIME_TCB,
              Field.CENTROID_POS_AL,
              Field.CENTROID_POS_ERROR_AL,
              Field.SCAN_POS_ANGLE,
              Field.PARALLAX_FACTOR_AL),
          List.of(
              Field.SOURCE_ID,
              Field.OBS_TIME_BARY_CORR,
              Field.USED_BY_AGIS_AL,
              Field.OUTLIER_FLAG,
              Field.RA0,
              Field.DEC0,
              Field.TRANSIT_ID,
              Field.ZETA,
              Field.COLOUR_FACTOR_AL,
              Field.AGIS_SOURCE_EXCESS_NOISE,
              Field.G_MAG,
              Field.RADIAL_VELOCITY));

  /** A global solution must also know whose a measurement is, and when and where it was made. */
  private static final Layout ARCHIVE_LAYOUT =
      requiring(Field.SOURCE_ID, Field.TRANSIT_ID, Field.RA0, Field.DEC0, Field.OBS_TIME_BARY_CORR);

  /** The archive's arrays hold the sky mapper and AF1 to AF9. */
  private static final int STRIPS = 10;

  /** The columns that may have a value for each CCD, the time first. */
  private static final List<Field> PER_CCD =
      Stream.concat(
              LAYOUT.required().stream(),
              Stream.of(
                  Field.OBS_TIME_BARY_CORR,
                  Field.USED_BY_AGIS_AL,
                  Field.OUTLIER_FLAG,
                  Field.COLOUR_FACTOR_AL,
                  Field.ZETA))
          .toList();

  /** Smaller counts than this, a quarter of an hour from J2010.0, are not taken for nanoseconds. */
  private static final double MIN_NANOSECONDS = 1e12;

  /** A source whose last row is yet to come. */
  private static final class Source {
    final List<EpochAstrometry.Ccd> measurements = new ArrayList<>();
    double ra = Double.NaN;
    double dec = Double.NaN;
    double radialVelocity = Double.NaN;
    double excessNoise = Double.NaN;
    double magnitude = Double.NaN;
  }

  private final Table table;
  private final Coordinate ra;
  private final Coordinate dec;
  private final double toPosition;
  private final double toError;
  private final double toAngle;
  private final double toZeta;
  private final double toVelocity;
  private final double toExcess;
  private @Nullable TimeScale scale;

  private final Occurrences flagged =
      new Occurrences("measurement", "had been flagged as unused or outlying");
  private final Occurrences incomplete =
      new Occurrences("measurement", "lacked a value and could not be used");
  private final Occurrences unmeasured = new Occurrences("source", "had no usable measurement");
  private long skipped;

  private EpochReader(Table table) {
    this.table = table;
    ra = Coordinate.ra(table, Field.RA0);
    dec = Coordinate.dec(table, Field.DEC0);
    toPosition = table.factor(Field.CENTROID_POS_AL, Unit.MAS);
    toError = table.factor(Field.CENTROID_POS_ERROR_AL, Unit.MAS);
    toAngle = table.factor(Field.SCAN_POS_ANGLE, Unit.DEG) * Units.DEG;
    toZeta = table.factor(Field.ZETA, Unit.DEG) * Units.DEG;
    toVelocity = table.factor(Field.RADIAL_VELOCITY, Unit.KM_PER_S);
    toExcess = table.factor(Field.AGIS_SOURCE_EXCESS_NOISE, Unit.MAS);
    scale = TimeScale.declared(table, Field.OBS_TIME_TCB).orElse(null);
    TimeScale.requireNanoseconds(table, Field.OBS_TIME_BARY_CORR);
  }

  /**
   * Hands each source that has a usable measurement to {@code sources}, once its last row is read.
   * A table without ids is one source, named after the file.
   */
  public static ReadReport read(Path file, ReadOptions options, Consumer<EpochAstrometry> sources) {
    return read(file, LAYOUT, options, sources);
  }

  /** Like {@link #read}, but refuses a table without the columns that a global solution needs. */
  public static ReadReport readArchive(
      Path file, ReadOptions options, Consumer<EpochAstrometry> sources) {
    return read(file, ARCHIVE_LAYOUT, options, sources);
  }

  private static Layout requiring(Field... fields) {
    List<Field> more = List.of(fields);
    return new Layout(
        "the Gaia archive's epoch astrometry",
        Stream.concat(LAYOUT.required().stream(), more.stream()).toList(),
        LAYOUT.optional().stream().filter(field -> !more.contains(field)).toList());
  }

  private static ReadReport read(
      Path file, Layout layout, ReadOptions options, Consumer<EpochAstrometry> sources) {
    // A first pass finds where each source ends, so that only unfinished ones are held in memory.
    String fileId =
        String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=.)\\.[^.]*(\\.gz)?$", "");
    Map<String, Long> lastRows = new HashMap<>();
    try (Table table = Table.open(file, layout, options)) {
      while (table.next()) {
        lastRows.put(id(table, fileId), table.count());
      }
    }
    try (Table table = Table.open(file, layout, options)) {
      EpochReader reader = new EpochReader(table);
      Map<String, Source> unfinished = new HashMap<>();
      while (table.next()) {
        String id = id(table, fileId);
        Source source = unfinished.computeIfAbsent(id, key -> new Source());
        reader.addRow(source);
        if (lastRows.remove(id, table.count())) {
          unfinished.remove(id);
          reader.finish(id, source, sources);
        }
      }
      return reader.report();
    }
  }

  private ReadReport report() {
    List.of(flagged, incomplete, unmeasured).forEach(table::note);
    ReadReport report = table.report(skipped, 0);
    if (skipped == report.rows()) {
      throw table.refusal("no measurement is usable. " + String.join(" ", report.notes()));
    }
    return report;
  }

  private static String id(Table table, String fileId) {
    return table.has(Field.SOURCE_ID) ? table.cell(Field.SOURCE_ID).id() : fileId;
  }

  private void addRow(Source source) {
    if (Double.isNaN(source.ra + source.dec)) {
      source.ra = ra.degrees();
      source.dec = dec.degrees();
    }
    source.radialVelocity = firstKnown(source.radialVelocity, Field.RADIAL_VELOCITY, toVelocity);
    source.excessNoise = firstKnown(source.excessNoise, Field.AGIS_SOURCE_EXCESS_NOISE, toExcess);
    source.magnitude = firstKnown(source.magnitude, Field.G_MAG, 1);
    Map<Field, List<Cell>> arrays = new EnumMap<>(Field.class);
    int ccds = 0;
    for (Field field : PER_CCD) {
      List<Cell> elements = table.cell(field).elements();
      // Beside a single time, (1.5) is no array: it may be a spreadsheet's negative number.
      boolean alone = field != Field.OBS_TIME_TCB && !arrays.containsKey(Field.OBS_TIME_TCB);
      if (elements == null || (alone && elements.size() == 1)) {
        continue;
      }
      if (!elements.isEmpty() && ccds > 0 && elements.size() != ccds) {
        throw table.badRow(
            "%s has %d values, but other cells of the row have %d."
                .formatted(table.heading(field).name(), elements.size(), ccds));
      }
      ccds = Math.max(ccds, elements.size());
      arrays.put(field, elements);
    }
    int before = source.measurements.size();
    for (int i = 0; i < Math.max(1, ccds); i++) {
      int ccd = i;
      int strip =
          ccds == STRIPS || ccds == STRIPS - 1 ? ccd + STRIPS - ccds : EpochAstrometry.UNKNOWN;
      addMeasurement(source, strip, field -> cell(field, arrays.get(field), ccd));
    }
    skipped += source.measurements.size() == before ? 1 : 0;
  }

  private double firstKnown(double known, Field field, double factor) {
    return Double.isNaN(known) ? table.cell(field).numberOrNaN() * factor : known;
  }

  /** A CCD's cell: its element of an array, or the single value that all CCDs share. */
  private Cell cell(Field field, @Nullable List<Cell> array, int ccd) {
    if (array == null) {
      return table.cell(field);
    }
    return ccd < array.size() ? array.get(ccd) : new Cell(table, field, null);
  }

  private void addMeasurement(Source source, int strip, Function<Field, Cell> cells) {
    boolean used = !table.has(Field.USED_BY_AGIS_AL) || cells.apply(Field.USED_BY_AGIS_AL).flag();
    if (!used || cells.apply(Field.OUTLIER_FLAG).flag()) {
      flagged.add(table.place());
      return;
    }
    Cell time = cells.apply(Field.OBS_TIME_TCB);
    double count = time.numberOrNaN();
    double correction =
        table.has(Field.OBS_TIME_BARY_CORR)
            ? cells.apply(Field.OBS_TIME_BARY_CORR).numberOrNaN()
            : 0;
    double position = cells.apply(Field.CENTROID_POS_AL).numberOrNaN() * toPosition;
    double error = cells.apply(Field.CENTROID_POS_ERROR_AL).numberOrNaN() * toError;
    double angle = cells.apply(Field.SCAN_POS_ANGLE).numberOrNaN() * toAngle;
    double factor = cells.apply(Field.PARALLAX_FACTOR_AL).numberOrNaN();
    // The archive writes a missing time as 0.
    if (count == 0 || Double.isNaN(count + correction + position + error + angle + factor)) {
      incomplete.add(table.place());
      return;
    }
    if (error <= 0) {
      throw cells.apply(Field.CENTROID_POS_ERROR_AL).refusal("is not a positive error");
    }
    if (scale == null) {
      scale = scaleByRange(time);
    }
    Cell transit = table.cell(Field.TRANSIT_ID);
    long instant = scale.instant(time);
    source.measurements.add(
        new EpochAstrometry.Ccd(
            transit.isEmpty() ? EpochAstrometry.UNKNOWN : transit.integer(),
            strip,
            instant,
            instant + Math.round(correction),
            position,
            error,
            angle,
            factor,
            cells.apply(Field.COLOUR_FACTOR_AL).numberOrNaN(),
            cells.apply(Field.ZETA).numberOrNaN() * toZeta));
  }

  private static TimeScale scaleByRange(Cell time) {
    double count = time.number();
    if (Math.abs(count) >= MIN_NANOSECONDS) {
      return TimeScale.NANOSECONDS;
    }
    return Stream.of(TimeScale.JULIAN_DATE, TimeScale.JULIAN_YEAR)
        .filter(candidate -> candidate.covers(count))
        .findFirst()
        .orElseThrow(
            () ->
                time.refusal(
                    "is no Julian date, Julian year or count of nanoseconds from J2010.0. Give its unit, as in --column obs_time_tcb=NAME:mjd"));
  }

  private void finish(String id, Source source, Consumer<EpochAstrometry> sources) {
    List<EpochAstrometry.Ccd> all = source.measurements;
    if (all.isEmpty()) {
      unmeasured.add(id);
      return;
    }
    double[] angles = all.stream().mapToDouble(EpochAstrometry.Ccd::scanAngle).toArray();
    checkNotRadians(angles);
    sources.accept(
        new EpochAstrometry(
            id,
            source.ra,
            source.dec,
            source.radialVelocity,
            source.excessNoise,
            source.magnitude,
            List.copyOf(all)));
  }

  /** Scans that spread over a few "degrees" around north, and never beyond 2 pi, are in radians. */
  private void checkNotRadians(double[] angles) {
    Heading heading = table.heading(Field.SCAN_POS_ANGLE);
    double low = DoubleStream.of(angles).min().orElseThrow() / Units.DEG;
    double high = DoubleStream.of(angles).max().orElseThrow() / Units.DEG;
    if (Unit.isBlank(heading.unit()) && high - low > 1 && Math.max(-low, high) <= 2 * Math.PI) {
      throw table.refusal(
          "column %s has no unit, and looks like radians. Give the unit with --column scan_pos_angle=%s:rad (or :deg)."
              .formatted(heading.name(), heading.name()));
    }
  }
}
