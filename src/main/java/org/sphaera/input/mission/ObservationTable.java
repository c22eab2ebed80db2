package org.sphaera.input.mission;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sphaera.astrometry.Units;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.FurtherColumns;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.input.column.TimeColumn;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.read.Findings;
import org.sphaera.table.read.ReadReport;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.MappedWriter;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/** Reads and writes observations, a row for each measurement. */
public final class ObservationTable {
  private static final int MAX_CCD_INDEX = 31;

  public static final Layout LAYOUT =
      new Layout(
          "a table of observations",
          List.of(
              Field.SOURCE_ID,
              Field.OBS_TIME_TCB,
              Field.FOV,
              Field.DIRECTION,
              Field.FIELD_ANGLE,
              Field.ERROR),
          List.of(Field.CCD_ROW, Field.CCD_STRIP));

  /** Those that tell one measurement from another. */
  public static final List<Column> IDENTITY =
      List.of(
          new Column("source_id", Column.Type.ID, "", "meta.id", "Source identifier"),
          Column.TIME,
          new Column(
              "fov",
              Column.Type.STRING,
              "",
              "meta.code;instr.fov",
              "Field of view: P preceding, F following"),
          new Column(
              "ccd_row", Column.Type.INT, "", "meta.id;instr.det", "CCD row, across the scan"),
          new Column(
              "ccd_strip", Column.Type.INT, "", "meta.id;instr.det", "CCD strip, along the scan"),
          new Column(
              "direction", Column.Type.STRING, "", "meta.code", "AL along the scan, AC across it"));

  private static final List<Column> MEASURED =
      List.of(
          Column.number("field_angle", "rad", "pos.angDistance", "Measured field angle"),
          Column.number(
              "error", "mas", "stat.error;pos.angDistance", "Standard error of the field angle"));

  private ObservationTable() {}

  /** Hands each measurement to {@code rows}, in the file's order. */
  public static ReadReport read(Path file, ReadOptions options, Consumer<ObservationRow> rows) {
    return read(file, options, 0, 1, rows);
  }

  /**
   * Reads one of {@code parts} consecutive shares of the rows, counted from 0, and reports on that
   * share. Together the shares give every row once. Uncompressed FITS and text can be split; of any
   * other file, part 0 gets all the rows.
   */
  public static ReadReport read(
      Path file, ReadOptions options, int part, int parts, Consumer<ObservationRow> rows) {
    return read(file, options, List.of(), part, parts, rows);
  }

  /** Likewise, and the rows keep those of some further columns that the file has. */
  public static ReadReport read(
      Path file,
      ReadOptions options,
      List<String> keep,
      int part,
      int parts,
      Consumer<ObservationRow> rows) {
    Objects.checkIndex(part, parts);
    Findings findings =
        Table.read(
            file,
            LAYOUT,
            options,
            table -> {
              if (parts == 1 || table.limitTo(part, parts) || part == 0) {
                read(table, new FurtherColumns(table, keep), rows);
              }
            });
    return findings.rows == 0 && part > 0 ? new ReadReport(0, 0, 0, List.of()) : findings.report();
  }

  private static void read(Table table, FurtherColumns further, Consumer<ObservationRow> rows) {
    TimeColumn times = TimeColumn.exact(table, Field.OBS_TIME_TCB);
    Occurrences noCcd = table.tally("row", "had an empty CCD row or strip; 1 was used");
    boolean allRounded = true;
    while (table.next()) {
      double angle = table.value(Field.FIELD_ANGLE);
      double error = table.error(Field.FIELD_ANGLE, angle) * Units.UAS_PER_MAS;
      if (Double.isNaN(angle + error)) {
        table.tally("measurement", "lacked a value and could not be used").add(table.place());
        table.findings().skipped++;
        continue;
      } else if (error == 0) {
        throw table.cell(Field.ERROR).refusal("is not a positive error");
      }
      long time = times.instant(table.cell(Field.OBS_TIME_TCB));
      allRounded &= time % 100 == 0;
      Cell ccdRow = table.cell(Field.CCD_ROW);
      Cell ccdStrip = table.cell(Field.CCD_STRIP);
      if (isGap(ccdRow) || isGap(ccdStrip)) {
        noCcd.add(table.place());
        table.findings().completed++;
      }
      rows.accept(
          new ObservationRow(
              table.cell(Field.SOURCE_ID).id(),
              time,
              table.cell(Field.FOV).isSecondOf("P", "F"),
              ccdIndex(ccdRow),
              ccdIndex(ccdStrip),
              table.cell(Field.DIRECTION).isSecondOf("AL", "AC"),
              angle,
              error,
              further.read()));
    }
    times.finish();
    if (allRounded && table.findings().rows >= 100) {
      table.note(
          "Every time ends in zeros. If a spreadsheet has rounded them to 15 digits, each is off by up to 30 uas of scan.");
    }
  }

  /** A writer that keeps the ids as text. */
  public static RowWriter<ObservationRow> writer(Path file) {
    return writer(file, false);
  }

  /** A writer; see {@link TableWriter#open} for formats and {@code integerIds}. */
  public static RowWriter<ObservationRow> writer(Path file, boolean integerIds) {
    return writer(file, integerIds, List.of());
  }

  /** Likewise, with further columns. */
  public static RowWriter<ObservationRow> writer(
      Path file, boolean integerIds, List<String> further) {
    return new MappedWriter<>(
        TableWriter.open(
            file,
            Column.withNumbers(
                Stream.concat(IDENTITY.stream(), MEASURED.stream()).toList(), further),
            integerIds),
        row -> {
          List<Object> cells = identity(row);
          cells.add(row.fieldAngle());
          cells.add(row.errorUas() / Units.UAS_PER_MAS);
          further.forEach(name -> cells.add(row.columns().get(name)));
          return cells.toArray();
        });
  }

  /** The cells for {@link #IDENTITY}, in a list that may grow. */
  public static List<Object> identity(ObservationRow row) {
    return new ArrayList<>(
        List.of(
            row.sourceId(),
            row.time(),
            row.following() ? "F" : "P",
            row.ccdRow(),
            row.ccdStrip(),
            row.acrossScan() ? "AC" : "AL"));
  }

  /** Whether a cell is empty although its column exists. */
  private static boolean isGap(Cell cell) {
    return cell.isEmpty() && cell.table().has(cell.field());
  }

  private static int ccdIndex(Cell cell) {
    long index = cell.isEmpty() ? 1 : cell.integer();
    if (index < 1 || index > MAX_CCD_INDEX) {
      throw cell.refusal("is outside 1 to " + MAX_CCD_INDEX);
    }
    return (int) index;
  }
}
