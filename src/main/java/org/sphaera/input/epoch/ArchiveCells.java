package org.sphaera.input.epoch;

import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Table;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Unit;
import org.sphaera.table.write.Column;

/** Copies the cells of those columns that have the archive's names and units, used or not. */
final class ArchiveCells {
  private final Map<ArchiveColumn, Supplier<Cell>> columns = new EnumMap<>(ArchiveColumn.class);

  ArchiveCells(Table table) {
    List<String> keys = table.headings().stream().map(Heading::key).toList();
    for (ArchiveColumn column :
        EnumSet.complementOf(
            EnumSet.of(
                ArchiveColumn.SOURCE_ID,
                ArchiveColumn.TRANSIT_ID,
                ArchiveColumn.RADIAL_VELOCITY))) {
      int index = keys.indexOf(Words.key(column.name()));
      if (index < 0
          && column == ArchiveColumn.USED_BY_AGIS_AC
          && Collections.frequency(keys, "usedbyagisal") == 2) {
        // The archive's CSV gives both flags the same name.
        index = keys.lastIndexOf("usedbyagisal");
      }
      if (index >= 0 && !table.options().columns().containsKey(column.column.name())) {
        String unit = table.headings().get(index).unit();
        if (Unit.isBlank(unit)
            || !Unit.isKnown(column.column.unit())
            || Unit.bare(unit).equals(Unit.bare(column.column.unit()))) {
          columns.put(column, table.column(index));
        }
      }
    }
  }

  /** Copies the current row. A cell with one value belongs to {@code strip}, if that is known. */
  void copyTo(ArchiveRow row, int strip) {
    columns.forEach(
        (column, cells) -> {
          Cell cell = cells.get();
          List<Cell> elements = cell.elements();
          if (!column.column.type().isArray()) {
            copy(
                elements == null || elements.isEmpty() ? cell : elements.get(elements.size() / 2),
                row,
                column,
                0);
          } else if (elements != null
              && (elements.size() == ArchiveRow.PLACES
                  || elements.size() == ArchiveRow.PLACES - 1)) {
            for (int i = 0; i < elements.size(); i++) {
              copy(elements.get(i), row, column, i + ArchiveRow.PLACES - elements.size());
            }
          } else if (elements == null && strip != EpochAstrometry.UNKNOWN) {
            copy(cell, row, column, strip);
          }
        });
  }

  private static void copy(Cell cell, ArchiveRow row, ArchiveColumn column, int place) {
    if (cell.isEmpty()) {
      return;
    }
    try {
      if (column.column.type().element() == Column.Type.BOOLEAN) {
        row.setWhole(column, place, cell.flag() ? 1 : 0);
      } else if (column.isReal()) {
        double value = cell.numberOrNaN();
        // Some of ESA's files have the colour in 1/nm.
        row.set(
            column,
            place,
            column == ArchiveColumn.NU_EFF_USED_IN_ASTROMETRY && value < 0.003
                ? 1000 * value
                : value);
      } else if (column != ArchiveColumn.OBS_TIME_TCB || cell.isInteger()) {
        row.setWhole(column, place, cell.integer());
      }
    } catch (BadInputException noValue) {
      // No result depends on it, or its own reader has refused it already. It stays empty.
    }
  }
}
