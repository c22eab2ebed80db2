package org.sphaera.input.epoch;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sphaera.input.column.Coordinate;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Table;

/**
 * Tells whose a row of epoch astrometry is. Without a column of ids, each reference position is a
 * source: the first is named after the file, and the others get _2, _3 and so on added.
 */
final class EpochIds {
  private final Table table;
  private final String name;
  private final Map<List<Double>, String> byPosition = new HashMap<>();
  private final Coordinate ra;
  private final Coordinate dec;
  private String last;

  EpochIds(Table table) {
    this.table = table;
    String stated = table.parameter("sourceid");
    name = stated.isEmpty() ? table.stem() : stated;
    last = name;
    ra = Coordinate.longitude(table, Field.RA0);
    dec = Coordinate.latitude(table, Field.DEC0);
    if (!table.has(Field.SOURCE_ID) && !table.isChosen(Field.SOURCE_ID) && stated.isEmpty()) {
      table.note(
          "The table has no id column, so %s (see --column source_id=NAME)."
              .formatted(
                  table.has(Field.RA0)
                      ? "each reference position was taken as one source"
                      : "all its rows were taken as one source"));
    }
  }

  /** The id of the table's current row. */
  String next() {
    if (table.has(Field.SOURCE_ID)) {
      return table.cell(Field.SOURCE_ID).id();
    }
    double alpha = ra.degrees();
    double delta = dec.degrees();
    if (!Double.isNaN(alpha + delta)) {
      String next = byPosition.isEmpty() ? name : name + "_" + (byPosition.size() + 1);
      last = byPosition.computeIfAbsent(List.of(alpha, delta), position -> next);
    }
    return last;
  }
}
