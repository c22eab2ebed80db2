package org.sphaera.table.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.table.format.Stil;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.DescribedValue;
import uk.ac.starlink.table.RowListStarTable;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.Tables;
import uk.ac.starlink.votable.DataFormat;
import uk.ac.starlink.votable.VOStarTable;
import uk.ac.starlink.votable.VOTableVersion;
import uk.ac.starlink.votable.VOTableWriter;

/** Describes columns to STIL, with their frame, their time scale and what the rows have shown. */
final class StilColumns {
  private static final String IN_FRAME = "pos(\\.(eq|pm|parallax|cartesian)\\b.*)?|phys\\.veloc";

  private final List<Column> columns;
  private final boolean[] unicode;
  private final int epochColumn;

  /** The epoch of all the rows so far; NaN if they differ. */
  private @Nullable Object epoch;

  StilColumns(List<Column> columns) {
    this.columns = columns;
    unicode = new boolean[columns.size()];
    epochColumn = columns.stream().map(Column::name).toList().indexOf("ref_epoch");
  }

  static void writeVoTable(StarTable table, OutputStream out) throws IOException {
    Stil.silence();
    VOTableWriter writer = new VOTableWriter(DataFormat.TABLEDATA, true, VOTableVersion.V14);
    writer.setEncoding(UTF_8);
    writer.setWriteDate(false);
    writer.writeStarTable(table, out);
  }

  void see(@Nullable Object[] row) {
    for (int i = 0; i < row.length; i++) {
      if (!unicode[i] && row[i] instanceof String text) {
        unicode[i] = text.chars().anyMatch(c -> c > '~');
      }
    }
    if (epochColumn >= 0 && row[epochColumn] != null) {
      epoch = epoch == null || epoch.equals(row[epochColumn]) ? row[epochColumn] : Double.NaN;
    }
  }

  ColumnInfo info(int index) {
    Column column = columns.get(index);
    ColumnInfo info =
        new ColumnInfo(column.name(), column.type().cellClass(), column.description());
    if (column.type().isArray()) {
      // A VOTable's array of fixed length could not be left empty.
      info.setShape(new int[] {-1});
    }
    if (column.type() == Column.Type.LONG_ARRAY) {

      info.setAuxDatum(new DescribedValue(Tables.NULL_VALUE_INFO, Long.MIN_VALUE));
    }
    info.setUnitString(column.unit().isEmpty() ? null : column.unit());
    info.setUCD(column.ucd().isEmpty() ? null : column.ucd());
    if (unicode[index]) {
      info.setAuxDatum(new DescribedValue(VOStarTable.DATATYPE_INFO, "unicodeChar"));
    }
    if (column.ucd().matches(IN_FRAME)) {
      info.setAuxDatum(new DescribedValue(VOStarTable.COOSYS_SYSTEM_INFO, Column.FRAME));
      if (epoch instanceof Double year && !year.isNaN()) {
        info.setAuxDatum(new DescribedValue(VOStarTable.COOSYS_EPOCH_INFO, "J" + year));
      }
    }
    if (column.isInstant() || index == epochColumn) {
      info.setAuxDatum(new DescribedValue(VOStarTable.TIMESYS_TIMESCALE_INFO, Column.TIME_SCALE));
      info.setAuxDatum(
          new DescribedValue(
              VOStarTable.TIMESYS_REFPOSITION_INFO,
              column.isInstant() ? "TOPOCENTER" : "BARYCENTER"));
    }
    if (column.isInstant()) {
      info.setAuxDatum(
          new DescribedValue(VOStarTable.TIMESYS_TIMEORIGIN_INFO, "" + Tcb.julianDate(0)));
    }
    return info;
  }

  /** The description as a VOTable that has no rows. */
  String voTableWithoutData() throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    writeVoTable(
        new RowListStarTable(
            IntStream.range(0, columns.size()).mapToObj(this::info).toArray(ColumnInfo[]::new)),
        text);
    return text.toString(UTF_8).replaceFirst("(?s)<DATA>.*</DATA>", "").replace(" nrows=\"0\"", "");
  }
}
