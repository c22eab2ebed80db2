package org.sphaera.input.epoch;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Units;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.input.catalogue.ColourColumns;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Coordinate;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.FurtherColumns;
import org.sphaera.input.column.Table;
import org.sphaera.input.column.TimeColumn;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.format.Unit;

/** Turns the rows of one table of epoch astrometry into measurements. */
final class EpochRows {
  /** The archive's arrays hold the sky mapper and AF1 to AF9. */
  private static final int STRIPS = 10;

  /** The columns that may have a value for each CCD, the time first. */
  private static final List<Field> PER_CCD =
      List.of(
          Field.OBS_TIME_TCB,
          Field.CENTROID_POS_AL,
          Field.CENTROID_POS_ERROR_AL,
          Field.SCAN_POS_ANGLE,
          Field.PARALLAX_FACTOR_AL,
          Field.OBS_TIME_BARY_CORR,
          Field.USED_BY_AGIS_AL,
          Field.OUTLIER_FLAG,
          Field.COLOUR_FACTOR_AL,
          Field.ZETA,
          Field.SIN_SCAN_POS_ANGLE,
          Field.COS_SCAN_POS_ANGLE);

  private static final Pattern STRIP = Pattern.compile("(?i)(?:AF ?)?0?(\\d)(?:\\.0*)?|SM[12]?");

  /** Reference positions that differ by more, 0.01 mas in degrees, are not the same rounded. */
  private static final double SAME_POSITION = 0.01 / 3.6e6;

  private final Table table;
  private final boolean needsTransits;
  private final TimeColumn times;
  private final FurtherColumns further;
  private final @Nullable ArchiveCells archive;

  /** The further columns, and then the colour. */
  private final List<String> names;

  private final Coordinate ra;
  private final Coordinate dec;
  private final double toRadians;
  private final @Nullable String unitlessAngles;
  private final Occurrences flagged;
  private final Occurrences incomplete;

  /** The current row's cells, and the elements of those that are arrays. */
  private final Map<Field, Cell> shared = new EnumMap<>(Field.class);

  private final Map<Field, List<Cell>> arrays = new EnumMap<>(Field.class);

  EpochRows(Table table, boolean needsTransits, List<String> keep) {
    further = new FurtherColumns(table, keep);
    names =
        List.copyOf(
            Stream.concat(further.names().stream(), Stream.of(NamedValues.NU_EFF)).toList());
    this.table = table;
    this.needsTransits = needsTransits;
    archive = needsTransits ? new ArchiveCells(table) : null;
    times = TimeColumn.ofMeasurements(table, Field.OBS_TIME_TCB);
    ra = Coordinate.longitude(table, Field.RA0);
    dec = Coordinate.latitude(table, Field.DEC0);
    // An unknown unit is refused before any row is read.
    PER_CCD.stream().skip(1).forEach(table::factor);
    Heading angles = table.heading(Field.SCAN_POS_ANGLE);
    boolean unitless = Unit.isBlank(angles.unit());
    boolean gaiamock = unitless && angles.key().equals("psi") && table.hasColumn("tastyr");
    if (gaiamock) {
      table.note(
          "The columns are those of gaiamock, so psi was read as radians (see --column scan_pos_angle=psi:UNIT).");
    }
    toRadians = gaiamock ? 1 : Units.DEG;
    unitlessAngles =
        unitless && !gaiamock && table.has(Field.SCAN_POS_ANGLE) ? angles.name() : null;
    flagged =
        table.tally(
            "measurement", "had been flagged as unused or outlying, as is usual, and stayed out");
    incomplete = table.tally("measurement", "lacked a value and could not be used");
  }

  /** Adds the current row to its source. */
  void addTo(EpochSource source) {
    describe(source);
    int ccds = readCells();
    long transit = transit();
    double[][] furtherArrays = further.readArrays();
    double colour = new ColourColumns(table).nuEff();
    int before = source.measurements.size();
    for (int ccd = 0; ccd < Math.max(1, ccds); ccd++) {
      int strip = ccds == STRIPS || ccds == STRIPS - 1 ? ccd + STRIPS - ccds : strip(ccd);
      EpochAstrometry.Ccd measurement =
          measurement(transit, strip, ccd, values(furtherArrays, colour, ccd));
      if (measurement != null) {
        source.measurements.add(measurement);
      }
    }
    table.findings().skipped += source.measurements.size() == before ? 1 : 0;
    if (archive != null && transit != EpochAstrometry.UNKNOWN) {
      archive.copyTo(
          source.rows.computeIfAbsent(transit, id -> new ArchiveRow(ArchiveRow.PLACES)),
          ccds > 0 ? EpochAstrometry.UNKNOWN : strip(0));
    }
  }

  /** Takes from the row what holds for the whole source, where that is not known yet. */
  private void describe(EpochSource source) {
    double alpha = ra.degrees(orParameter(Field.RA0));
    double delta = dec.degrees(orParameter(Field.DEC0));
    if (Double.isNaN(source.ra + source.dec)) {
      source.ra = alpha;
      source.dec = delta;
    } else if (Math.abs(alpha - source.ra) > SAME_POSITION
        || Math.abs(delta - source.dec) > SAME_POSITION) {
      throw table.badRow(
          "source %s has the reference position (%s, %s) here, and (%s, %s) in an earlier row. If these are two sources, name their ids with --column source_id=NAME, or have the positions part them with --column source_id=none."
              .formatted(Words.shown(source.id), alpha, delta, source.ra, source.dec));
    }
    if (Double.isNaN(source.radialVelocity)) {
      source.radialVelocity = table.value(Field.RADIAL_VELOCITY);
    }
    if (Double.isNaN(source.excessNoise)) {
      source.excessNoise = table.value(Field.AGIS_SOURCE_EXCESS_NOISE);
    }
    if (Double.isNaN(source.magnitude)) {
      source.magnitude = table.value(Field.G_MAG);
    }
    source.unitlessAngles = unitlessAngles;
  }

  private Cell orParameter(Field field) {
    Cell cell = table.cell(field);
    return table.has(field) || table.isChosen(field)
        ? cell
        : cell.with(table.parameter(field.label()));
  }

  /** Reads the row's cells, and returns the length of its arrays; 0 if it has none. */
  private int readCells() {
    arrays.clear();
    int ccds = 0;
    for (Field field : PER_CCD) {
      Cell cell = table.cell(field);
      shared.put(field, cell);
      List<Cell> elements = cell.elements();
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
    return ccds;
  }

  /** A CCD's cell: its element of an array, or the single value that all CCDs share. */
  private Cell cell(Field field, int ccd) {
    List<Cell> array = arrays.get(field);
    if (array == null) {
      return Objects.requireNonNull(shared.get(field));
    }
    return ccd < array.size() ? array.get(ccd) : new Cell(table, field, null);
  }

  private long transit() {
    Cell cell = table.cell(Field.TRANSIT_ID);
    try {
      return cell.isEmpty() ? EpochAstrometry.UNKNOWN : cell.integer();
    } catch (BadInputException e) {
      if (needsTransits) {
        throw e;
      }
      cell.ignore();
      return EpochAstrometry.UNKNOWN;
    }
  }

  /** The strip that a column of CCDs names: 0 or SM, and 1 to 9 or AF1 to AF9. */
  private int strip(int ccd) {
    Cell cell = table.cell(Field.CCD);
    List<Cell> elements = cell.elements();
    cell = elements != null && ccd < elements.size() ? elements.get(ccd) : cell;
    if (cell.isEmpty()) {
      return EpochAstrometry.UNKNOWN;
    }
    Matcher strip = STRIP.matcher(cell.text());
    if (strip.matches()) {
      return strip.group(1) == null ? 0 : Integer.parseInt(strip.group(1));
    }
    cell.ignore();
    return EpochAstrometry.UNKNOWN;
  }

  /** One CCD's measurement; null, and counted, if it is flagged or lacks a value. */
  private EpochAstrometry.@Nullable Ccd measurement(
      long transit, int strip, int ccd, NamedValues columns) {
    boolean used = !table.has(Field.USED_BY_AGIS_AL) || cell(Field.USED_BY_AGIS_AL, ccd).flag();
    if (!used || cell(Field.OUTLIER_FLAG, ccd).flag()) {
      // A place that holds nothing, as the sky mapper's may, is no measurement.
      if (!cell(Field.CENTROID_POS_AL, ccd).isEmpty()) {
        flagged.add();
      }
      return null;
    }
    Cell time = cell(Field.OBS_TIME_TCB, ccd);
    double correction =
        table.has(Field.OBS_TIME_BARY_CORR) ? cell(Field.OBS_TIME_BARY_CORR, ccd).quantity() : 0;
    double position =
        cell(Field.CENTROID_POS_AL, ccd).quantity(cell(Field.CENTROID_POS_ERROR_AL, ccd));
    double error = cell(Field.CENTROID_POS_ERROR_AL, ccd).quantity();
    double angle =
        table.has(Field.SCAN_POS_ANGLE)
            ? cell(Field.SCAN_POS_ANGLE, ccd).quantity() * toRadians
            : fromSineAndCosine(ccd);
    double factor = cell(Field.PARALLAX_FACTOR_AL, ccd).quantity();
    if (times.isMissing(time) || Double.isNaN(correction + position + error + angle + factor)) {
      incomplete.add(table.place());
      return null;
    }
    if (error <= 0) {
      throw cell(Field.CENTROID_POS_ERROR_AL, ccd).refusal("is not a positive error");
    }
    long instant = times.instant(time);
    return new EpochAstrometry.Ccd(
        transit,
        strip,
        instant,
        instant + Math.round(correction),
        position,
        error,
        angle,
        factor,
        cell(Field.COLOUR_FACTOR_AL, ccd).quantity(),
        cell(Field.ZETA, ccd).quantity() * Units.DEG,
        columns);
  }

  private double fromSineAndCosine(int ccd) {
    double sine = cell(Field.SIN_SCAN_POS_ANGLE, ccd).quantity();
    double cosine = cell(Field.COS_SCAN_POS_ANGLE, ccd).quantity();
    if (Math.abs(sine * sine + cosine * cosine - 1) > 0.01) {
      throw cell(Field.SIN_SCAN_POS_ANGLE, ccd)
          .refusal("and its cosine are not those of one angle");
    }
    return StrictMath.atan2(sine, cosine);
  }

  /** A CCD's further columns. A single value holds for all CCDs of its row. */
  private NamedValues values(double[][] arrays, double colour, int ccd) {
    if (arrays.length == 0 && Double.isNaN(colour)) {
      return NamedValues.NONE;
    }
    double[] values = new double[names.size()];
    Arrays.setAll(
        values,
        n ->
            n == arrays.length
                ? colour
                : arrays[n].length == 1
                    ? arrays[n][0]
                    : ccd < arrays[n].length ? arrays[n][ccd] : Double.NaN);
    return new NamedValues(names, values);
  }
}
